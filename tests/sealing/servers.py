"""Small HTTP servers on loopback."""

import select
import socket
import ssl
import threading
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit


class Handler(BaseHTTPRequestHandler):
    def body(self):
        return self.rfile.read(int(self.headers.get("Content-Length", 0)))

    def reply(self, status, content_type, content):
        with suppress(ConnectionError):
            self.send_response(status)
            self.send_header("Content-Type", content_type)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

    def log_message(self, *arguments):
        pass


@contextmanager
def _running(handler, key_file=None):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        if key_file:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(key_file)
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"{'https' if key_file else 'http'}://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def serving(answer, key_file=None):
    """Gives the address. `answer(path, body)` gives a status, a content type and the content."""

    class Answering(Handler):
        def do_GET(self):
            self.reply(*answer(self.path, self.body()))

        do_POST = do_GET

    return _running(Answering, key_file)


def proxying(seen, *addresses):
    """A proxy to these addresses and no other, which notes in `seen` what it is asked for."""
    ports = {urlsplit(address).netloc: urlsplit(address).port for address in addresses}

    class Proxy(Handler):
        def do_GET(self):
            seen.append(self.path)
            target, body = urlsplit(self.path), self.body()
            if target.netloc not in ports:
                return self.reply(403, "text/plain", b"Not on the list of allowed sites")
            onward = HTTPConnection("127.0.0.1", ports[target.netloc])
            onward.request(self.command, target.path, body)
            with onward.getresponse() as answer:
                self.reply(answer.status, answer.headers["Content-Type"], answer.read())
            return onward.close()

        do_POST = do_GET

        def do_CONNECT(self):
            seen.append(self.path)
            with socket.create_connection(("127.0.0.1", ports[self.path])) as onward, suppress(ConnectionError):
                self.send_response(200)
                self.end_headers()
                other = {onward: self.connection, self.connection: onward}
                while (ready := select.select(list(other), [], [], 20)[0]) and (data := ready[0].recv(65536)):
                    other[ready[0]].sendall(data)

    return _running(Proxy)

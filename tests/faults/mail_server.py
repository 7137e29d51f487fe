"""Just enough SMTP to take mail, or to turn it away."""

import email
import email.policy
import socketserver
import threading


class Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        if self.server.is_failing:
            self.say("421 Out of order")
            return
        self.say("220 Ready")
        for line in self.rfile:
            verb = line[:4].upper()
            if verb == b"QUIT":
                self.say("221 Goodbye")
                return
            if verb == b"DATA":
                self.say("354 Go on")
                self.take_message()
            self.say("250 OK")

    def take_message(self):
        lines = []
        for line in self.rfile:
            if line == b".\r\n":
                self.server.received.append(email.message_from_bytes(b"".join(lines), policy=email.policy.default))
                return
            lines.append(line.removeprefix(b"."))

    def say(self, words):
        self.wfile.write(f"{words}\r\n".encode())


class MailServer(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Conversation)
        self.is_failing = False
        self.received = []
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def mail_to(self, address):
        return [message for message in self.received if message["To"] == address]

    def close(self):
        self.shutdown()
        self.server_close()

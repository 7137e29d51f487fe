"""aiosmtpd on loopback, which takes mail or turns it away."""

import email
import email.policy

from aiosmtpd.controller import Controller

from tests.ports import reserved_port


class MailServer:
    def __init__(self, **options):
        self.is_failing = False
        # By command: MAIL, RCPT or DATA.
        self.replies = {}
        self.received = []
        with reserved_port() as holder:
            self.server_address = holder.getsockname()
            options |= {"server_hostname": "mail.example.test", "ready_timeout": 300}
            self.controller = Controller(self, *self.server_address, **options)
            self.controller.start()

    async def handle_MAIL(self, server, session, envelope, address, options):
        if reply := "421 Out of order" if self.is_failing else self.replies.get("MAIL"):
            return reply
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if "RCPT" not in self.replies:
            envelope.rcpt_tos.append(address)
        return self.replies.get("RCPT", "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if "DATA" not in self.replies:
            self.received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return self.replies.get("DATA", "250 OK")

    def mail_to(self, address):
        return [message for message in self.received if message["To"] == address]

    def close(self):
        self.controller.stop()

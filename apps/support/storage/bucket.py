from typing import Any

from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import ClientError
from storages.backends.s3 import S3Storage

CONNECT_SECONDS, ATTEMPTS = 3, 2


class BucketStorage(S3Storage):
    """An S3 bucket that gives up on a silent endpoint while the person who is waiting is still there."""

    def __init__(self, *, timeout: float, **options: Any) -> None:
        client = Config(
            connect_timeout=min(CONNECT_SECONDS, timeout),
            read_timeout=timeout,
            retries={"mode": "standard", "total_max_attempts": ATTEMPTS},
        )
        transfer = TransferConfig(num_download_attempts=ATTEMPTS, use_threads=False)
        super().__init__(client_config=client, transfer_config=transfer, **options)

    def refusal(self) -> str | None:
        """Why the endpoint refuses this bucket or these credentials. An outage is no refusal, and raises."""
        try:
            self.connection.meta.client.list_objects_v2(Bucket=self.bucket_name, MaxKeys=1)
        except ClientError as error:
            status = error.response["ResponseMetadata"]["HTTPStatusCode"]
            if status >= 500 or status in (408, 429):
                raise
            return str(error.response["Error"]["Code"])
        return None

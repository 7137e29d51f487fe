"""moto's S3 server on loopback."""

from contextlib import contextmanager

import boto3
from moto.server import ThreadedMotoServer


def use_bucket(settings, endpoint, name, timeout=10):
    options = {"endpoint_url": endpoint, "region_name": "us-east-1", "access_key": "test", "secret_key": "test"}
    storage = {
        "BACKEND": "apps.support.storage.bucket.BucketStorage",
        "OPTIONS": options | {"bucket_name": name, "timeout": timeout},
    }
    settings.STORAGES = settings.STORAGES | {"default": storage}


@contextmanager
def s3_server():
    """Gives a client."""
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    try:
        endpoint = "http://{}:{}".format(*server.get_host_and_port())
        yield boto3.client("s3", "us-east-1", endpoint_url=endpoint, aws_access_key_id="a", aws_secret_access_key="a")
    finally:
        server.stop()

from tests.review.conftest import _database, analyst, desk, plant  # noqa: F401

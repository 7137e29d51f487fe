pytest_plugins = ["tests.conftest", "tests.faults.conftest"]

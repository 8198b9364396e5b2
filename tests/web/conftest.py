import pytest

from fracdash.web.app import create_app


@pytest.fixture
def client_with(configure, tmp_path):
    """client_with(password="x") is a test client of an app with those settings."""

    def create(**settings):
        configure(temp_dir=tmp_path, **settings)
        return create_app().server.test_client()

    return create


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()

import pytest

import fracdash


@pytest.fixture
def read(tmp_path):
    """read(text or bytes, **options) gives the series as pandas, from a file."""

    def from_content(content, **options):
        path = tmp_path / "table"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return fracdash.read(path, **options)

    return from_content

import pytest

import sigjeff_bio as sj


@pytest.fixture
def read(tmp_path):
    """Write a table and a sheet, each as text or bytes, and read them."""

    def write_and_read(table, sheet=None, **options):
        paths = []
        for name, content in (("table.txt", table), ("sheet.txt", sheet)):
            if content is not None:
                paths.append(tmp_path / name)
                paths[-1].write_bytes(content.encode() if isinstance(content, str) else content)
        return sj.read(*paths, **options)

    return write_and_read

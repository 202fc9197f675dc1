import shlex

import pytest

import sorverify
from sorverify._cli.instance_options import add_instance_options, load_instance
from sorverify._cli.parsing import Parser


@pytest.fixture
def load(tmp_path):
    """Loads text or bytes as a file. k is 1 unless another constraint is given."""

    def from_content(content, name="input", **options):
        data = content.encode() if isinstance(content, str) else content
        (path := tmp_path / name).write_bytes(data)
        return sorverify.load(path, **({} if "quotas" in options else {"k": 1}) | options)

    return from_content


@pytest.fixture
def load_by_flags(tmp_path):
    """Loads text or bytes as a command does that has these flags."""
    parser = Parser()
    add_instance_options(parser)

    def from_content(content, flags, name="input"):
        (path := tmp_path / name).write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return load_instance(parser.parse_args([str(path), *shlex.split(flags)]))

    return from_content

"""Recognise what is valid in a study file, but is probably not what its author wants."""

import re

import yaml

# Windows forbids these characters in a file's name, and these names before any suffix.
FORBIDDEN_CHARACTERS = ':*?"|'
DEVICE_NAMES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)


def swallowed_comment(value: yaml.Node) -> str | None:
    """Return the comment after an unquoted text, if it may be meant as a part of the text.

    A comment is taken to be intended if it follows some text, with two spaces before its # and
    one after it.
    """
    if not isinstance(value, yaml.ScalarNode) or value.style is not None:
        return None
    mark = value.end_mark
    assert mark.buffer is not None
    rest_of_line = mark.buffer[mark.pointer :].partition("\n")[0].rstrip("\0 ")
    is_intended = value.value and re.match(r"  +#( |$)", rest_of_line)
    if rest_of_line.lstrip().startswith("#") and not is_intended:
        return rest_of_line.lstrip()
    return None


def unportable_part(name: str) -> str | None:
    """Say what keeps Windows from using a name for a file or a folder, if anything does."""
    if found := [character for character in FORBIDDEN_CHARACTERS if character in name]:
        return f"the character{'s' if len(found) > 1 else ''} {' '.join(found)}"
    if name.endswith("."):
        return "a full stop at the end"
    if DEVICE_NAMES.fullmatch(name):
        return "the name of a device"
    return None

"""A report is handed on, so it names the author's files without the folders that hold them."""

import os
import re

from cndp_jax.model.source import Source

_ROOT = r"(?:[A-Za-z]:[\\/]|\\\\|~?/)"
# A reader's note begins with its file and a colon, so there a folder may have spaces.
_LEADING = re.compile(rf"^{_ROOT}[^:]*[\\/](?=[^:]*:)")
_ANYWHERE = re.compile(rf"""(?<![^\s'"(\[=]){_ROOT}(?:[^\s\\/'"]+[\\/]+)+""")


def without_folders(text: str, source: Source) -> str:
    folders = {str(file.parent) for file in source.files.values() if file.is_absolute()}
    text = _LEADING.sub("", text)
    for folder in sorted(folders, key=len, reverse=True):
        text = text.replace(folder + os.sep, "")
    return _ANYWHERE.sub("", text)

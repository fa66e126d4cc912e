"""Work around a fault of the host Sage."""

import sys
from pathlib import Path
from typing import Any

import sage.all
import sage.env


def _find_gap() -> None:
    """In a virtual environment, Debian's Sage 9.5 looks for GAP there, and then crashes."""
    for name, folder in (("GAP_LIB_DIR", "lib"), ("GAP_SHARE_DIR", "share")):
        configured, system = getattr(sage.env, name, None), Path(sys.base_prefix, folder, "gap")
        if configured and not Path(configured).exists() and system.exists():
            setattr(sage.env, name, str(system))


_find_gap()


def weyl_group(cartan_type: Any) -> Any:
    """Return Sage's Weyl group, which runs on GAP."""
    return sage.all.WeylGroup(cartan_type)

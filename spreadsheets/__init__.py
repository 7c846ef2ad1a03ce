"""Tables as people save them: CSV, Excel, SPSS and Stata."""

import candor_base.old_paths  # noqa: F401

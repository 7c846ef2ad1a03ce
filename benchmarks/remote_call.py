"""The other end of `Installation.call`: a function's name and arguments in, its result out."""

import json
import pkgutil
import sys

from candor.operations import startup

startup.open_database()
json.dump(pkgutil.resolve_name(sys.argv[1])(*json.loads(sys.argv[2])), sys.stdout)

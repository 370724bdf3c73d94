"""The table functions.

Made from the declarations in functions/catalog; docs/contributing.md says how to renew it.
"""

from .reading import read as read
from .reading import read_zones as read_zones

"""The table functions.

Made from the declarations in functions/catalog; docs/contributing.md says how to renew it.
"""

from .reading import read as read
from .reading import read_zones as read_zones
from .reading import info as info
from .zones_and_points import zonal_stats as zonal_stats
from .zones_and_points import sample as sample

"""The functions of columns.

Made from the declarations in functions/catalog; docs/contributing.md says how to renew it.
"""

from .making_transforms import affine as affine
from .making_transforms import affine_identity as affine_identity
from .making_transforms import affine_translation as affine_translation
from .making_transforms import affine_scale as affine_scale
from .making_transforms import affine_rotation as affine_rotation
from .making_transforms import affine_shear as affine_shear
from .making_transforms import affine_from_origin as affine_from_origin
from .making_transforms import affine_from_bounds as affine_from_bounds
from .making_transforms import affine_from_gcps as affine_from_gcps
from .making_transforms import affine_from_gdal as affine_from_gdal
from .making_transforms import affine_to_gdal as affine_to_gdal
from .making_transforms import affine_from_world_file as affine_from_world_file
from .making_transforms import affine_to_world_file as affine_to_world_file
from .using_transforms import affine_apply as affine_apply
from .using_transforms import affine_multiply as affine_multiply
from .using_transforms import affine_invert as affine_invert
from .using_transforms import affine_determinant as affine_determinant
from .using_transforms import affine_rescale as affine_rescale
from .using_transforms import affine_almost_equals as affine_almost_equals
from .using_transforms import affine_is_identity as affine_is_identity
from .using_transforms import affine_is_rectilinear as affine_is_rectilinear
from .using_transforms import affine_is_conformal as affine_is_conformal
from .using_transforms import affine_is_orthonormal as affine_is_orthonormal
from .using_transforms import affine_is_degenerate as affine_is_degenerate
from .grids import raster_bounds as raster_bounds
from .grids import raster_rowcol as raster_rowcol
from .grids import raster_xy as raster_xy
from .grids import raster_resolution as raster_resolution
from .grids import raster_window as raster_window
from .grids import raster_window_bounds as raster_window_bounds
from .grids import raster_window_transform as raster_window_transform

package io.sparkraster.gdal;

import io.sparkraster.io.InputFile;
import io.sparkraster.io.OpenOptions;
import io.sparkraster.io.RasterEngine;
import io.sparkraster.io.RasterReader;

/** Reads, through GDAL, the rasters that the JVM passes on. */
public final class GdalEngine implements RasterEngine {
    @Override
    public void requireInstalled(String why) {
        Gdal.require(why);
    }

    @Override
    public RasterReader open(InputFile file, OpenOptions options) {
        Mount mount = new Mount(file);
        try {
            return new GdalReader(mount, mount.target(), options);
        } catch (RuntimeException e) {
            mount.close();
            throw e;
        }
    }
}

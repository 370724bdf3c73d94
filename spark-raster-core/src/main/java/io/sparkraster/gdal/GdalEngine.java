package io.sparkraster.gdal;

import io.sparkraster.io.InputFile;
import io.sparkraster.io.OpenOptions;
import io.sparkraster.io.RasterEngine;
import io.sparkraster.io.RasterReader;
import java.util.function.Supplier;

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
            Handle.Target target = mount.target();
            Supplier<RasterReader> opener = () -> new GdalReader(mount, target, options);
            return mount.holdsNetcdfOrHdf() ? NetcdfThread.open(opener) : opener.get();
        } catch (RuntimeException e) {
            mount.close();
            throw e;
        }
    }
}

package io.sparkraster.io;

/** A way of reading rasters. Engines are services, tried in the order in which the service file lists them. */
public interface RasterEngine {
    /** Opens the file, or throws {@link NeedsGdalException} to pass it on to the next engine. */
    RasterReader open(InputFile file, OpenOptions options);

    /** Fails, saying how to install it, if this engine cannot run. {@code why} is what the one before said. */
    default void requireInstalled(String why) {}
}

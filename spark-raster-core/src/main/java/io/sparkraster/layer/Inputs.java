package io.sparkraster.layer;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.Cells;

/** Where a task gets the pixels of the sources. */
public interface Inputs {
    /** For readers that are only asked what they need. */
    Inputs NONE = (source, window) -> {
        throw new IllegalStateException("No pixels are at hand");
    };

    /** The cells last until the source is next read. */
    Cells[] read(SourceLayer source, Window window);

    /** Says that the cells last read of a source are of no more use, so that their memory can serve the next read of any. */
    default void release(SourceLayer source) {}

    default Workspace workspace() {
        return Workspace.ofThread();
    }

    /** The same pixels, for layers that all share this workspace. */
    default Inputs in(Workspace shared) {
        return new Inputs() {
            @Override
            public Cells[] read(SourceLayer source, Window window) {
                return Inputs.this.read(source, window);
            }

            @Override
            public void release(SourceLayer source) {
                Inputs.this.release(source);
            }

            @Override
            public Workspace workspace() {
                return shared;
            }
        };
    }
}

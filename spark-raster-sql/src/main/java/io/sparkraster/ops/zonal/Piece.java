package io.sparkraster.ops.zonal;

import io.sparkraster.grid.Window;
import io.sparkraster.scene.Scene;
import io.sparkraster.zonal.Site;
import java.io.Serializable;
import java.util.List;

/** The same area of some scenes that share a grid and a window size, and so a plan. A task is a list of these. */
record Piece(Site site, Window area, int windowWidth, int windowHeight, List<Scene> scenes) implements Serializable {}

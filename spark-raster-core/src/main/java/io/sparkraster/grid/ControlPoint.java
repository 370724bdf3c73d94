package io.sparkraster.grid;

import io.sparkraster.Api;

/** A fractional row and column, and the place on the map where it lies. */
@Api
public record ControlPoint(double row, double col, double x, double y) {}

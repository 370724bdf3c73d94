package io.sparkraster.grid;

import io.sparkraster.Api;
import java.io.Serializable;

/** A position: easting and northing, longitude and latitude, or a fractional column and row. */
@Api
public record Xy(double x, double y) implements Serializable {}

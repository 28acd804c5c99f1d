package org.offgrid.internal.device;

/** One axis of a periodic grid: cell j lies at j/cells of a turn. */
public record GridAxis(int cells, AxisMap map) {}

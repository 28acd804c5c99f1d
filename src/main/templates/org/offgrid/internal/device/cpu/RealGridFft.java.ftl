<#assign cast = (real == "float")?then("(float) ", "")>
package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.${real}s;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;
import static org.offgrid.internal.device.cpu.Tiling.X;
import static org.offgrid.internal.device.cpu.Tiling.Y;
import static org.offgrid.internal.device.cpu.Tiling.Z;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.GridFft;
import org.offgrid.internal.device.Modes;

/**
 * One pass for each axis. The pass along the rows has to transpose, so it sits next to the modes,
 * where the rows are fewest, and does the scaling on its way.
 */
final class ${Real}GridFft implements GridFft {
  private final Workers workers;
  private final ${Real}LineFft fft;
  private final List<${Real}ColumnPass> columnPasses = new ArrayList<>();
  private final int gridReals;

  // For each row of modes: where it goes in the grid, and its factor.
  private final int[] rowStarts;
  private final ${real}[] rowFactors;

  // For each mode of a row: its factor, and its offsets in a block.
  private final ${real}[] modeFactors;
  private final int[] modeInputs;
  private final int[] modeOutputs;
  private final int gapStart;

  private final int[] cellInputs;
  private final int[] cellOutputs;

  ${Real}GridFft(Workers workers, Kernels kernels, Modes block, int[] shape, double[][] scales, int sign) {
    this.workers = workers;
    Modes modes = block.inThreeDimensions();
    int[] grid = Modes.withLeadingOnes(shape);
    double[][] factors = {{1}, {1}, {1}};
    System.arraycopy(scales, 0, factors, 3 - scales.length, scales.length);
    gridReals = 2 * grid[Z] * grid[Y] * grid[X];
    fft = kernels.${real}LineFft(grid[X]);

    int[] planeStarts = new int[modes.count(Z)];
    rowStarts = new int[modes.count(Z) * modes.count(Y)];
    rowFactors = new ${real}[rowStarts.length];
    for (int z = 0, row = 0; z < modes.count(Z); z++) {
      int kz = modes.frequency(Z, z);
      planeStarts[z] = 2 * Math.floorMod(kz, grid[Z]) * grid[Y] * grid[X];
      for (int y = 0; y < modes.count(Y); y++, row++) {
        int ky = modes.frequency(Y, y);
        rowStarts[row] = planeStarts[z] + 2 * Math.floorMod(ky, grid[Y]) * grid[X];
        rowFactors[row] = ${cast}(factors[Z][Math.abs(kz)] * factors[Y][Math.abs(ky)]);
      }
    }

    cellInputs = fft.inputs();
    cellOutputs = fft.outputs(sign);
    int[] adjointOutputs = fft.outputs(-sign);
    int count = modes.count(X);
    gapStart = count - count / 2;
    modeFactors = new ${real}[count];
    modeInputs = new int[count];
    modeOutputs = new int[count];
    for (int x = 0; x < count; x++) {
      int k = modes.frequency(X, x);
      modeFactors[x] = ${cast}factors[X][Math.abs(k)];
      modeInputs[x] = cellInputs[Math.floorMod(k, grid[X])];
      modeOutputs[x] = adjointOutputs[Math.floorMod(k, grid[X])];
    }

    if (grid[Y] > 1) {
      columnPasses.add(new ${Real}ColumnPass(
          workers, kernels.${real}LineFft(grid[Y]), grid[X], planeStarts, gridReals, modes.count(Y), sign));
    }
    if (grid[Z] > 1) {
      columnPasses.add(new ${Real}ColumnPass(
          workers, kernels.${real}LineFft(grid[Z]), grid[Y] * grid[X], new int[1], gridReals, modes.count(Z), sign));
    }
  }

  @Override
  public void toGrid(Buffer modes, Buffer grid) {
    rowPass(modes, grid, true);
    for (${Real}ColumnPass pass : columnPasses) {
      pass.towardsGrid(grid);
    }
  }

  @Override
  public void toModes(Buffer grid, Buffer modes) {
    for (int i = columnPasses.size() - 1; i >= 0; i--) {
      columnPasses.get(i).towardsModes(grid);
    }
    rowPass(modes, grid, false);
  }

  @Override
  public void close() {}

  private void rowPass(Buffer modes, Buffer grid, boolean toGrid) {
    int rows = (int) (grid.length() / gridReals) * rowStarts.length;
    int step = fft.blocks * fft.lanes;
    workers.forEach(Workers.ceilDiv(rows, step), fft.seconds(rows), (task, scratch) -> {
      int end = Math.min(rows, (task + 1) * step);
      for (int first = task * step; first < end; first += fft.lanes) {
        int count = Math.min(fft.lanes, end - first);
        if (toGrid) {
          rowsToGrid(modes, grid, first, count, scratch);
        } else {
          rowsToModes(grid, modes, first, count, scratch);
        }
      }
    });
  }

  private void rowsToGrid(Buffer modes, Buffer grid, int first, int count, Scratch scratch) {
    ${real}[] s = block(count, scratch);
    int lanes = fft.lanes;
    int gap = 2 * lanes * gapStart;
    Arrays.fill(s, gap, gap + 2 * lanes * (fft.length - modeInputs.length), 0);
    int[] starts = modeRows(modes, first, count, scratch);
    ${Real}Rows.read(${real}s(modes), starts, count, s, 0, lanes, modeInputs, rowFactors, first, modeFactors);
    fft.transform(s, 0);
    ${Real}Rows.write(${real}s(grid), gridRows(grid, first, count, scratch), count, s, 0, lanes, cellOutputs);
  }

  private void rowsToModes(Buffer grid, Buffer modes, int first, int count, Scratch scratch) {
    ${real}[] s = block(count, scratch);
    int lanes = fft.lanes;
    ${Real}Rows.read(${real}s(grid), gridRows(grid, first, count, scratch), count, s, 0, lanes, cellInputs);
    fft.transform(s, 0);
    int[] starts = modeRows(modes, first, count, scratch);
    ${Real}Rows.write(${real}s(modes), starts, count, s, 0, lanes, modeOutputs, rowFactors, first, modeFactors);
  }

  /** Returns a block. Idle lanes are cleared, since leftovers could be slow subnormal numbers. */
  private ${real}[] block(int count, Scratch scratch) {
    ${real}[] s = fft.memory(scratch, 1);
    if (count < fft.lanes) {
      Arrays.fill(s, 0, fft.blockStride, 0);
    }
    return s;
  }

  private int[] modeRows(Buffer modes, int first, int count, Scratch scratch) {
    int[] starts = scratch.ints(count);
    for (int i = 0; i < count; i++) {
      starts[i] = offset(modes) + 2 * (first + i) * modeInputs.length;
    }
    return starts;
  }

  private int[] gridRows(Buffer grid, int first, int count, Scratch scratch) {
    int[] starts = scratch.ints(count);
    for (int i = 0; i < count; i++) {
      int row = first + i;
      starts[i] = offset(grid) + row / rowStarts.length * gridReals + rowStarts[row % rowStarts.length];
    }
    return starts;
  }
}

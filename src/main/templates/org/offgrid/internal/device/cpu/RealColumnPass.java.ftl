package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.${real}s;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;

import java.util.Arrays;
import org.offgrid.internal.device.Buffer;

/**
 * In-place FFTs down the columns of row-major matrices. Only a band of rows, at the top and the
 * bottom, holds modes: the rest is not read towards the grid, nor written towards the modes.
 */
final class ${Real}ColumnPass {
  private static final int STRIPS_PER_TASK = 16;
  private static final int TASKS_PER_THREAD = 6;

  private final Workers workers;
  private final ${Real}LineFft fft;
  private final int columns;
  private final int[] matrices;
  private final int memberReals;
  private final int[] allRows;
  private final int[] bandRows;
  private final int gapStart;
  private final int[] gridOutputs;
  private final int[] modeOutputs;

  /**
   * Plans a pass.
   *
   * @param matrices where each matrix starts within one member of a batch
   * @param band the number of modes along a column
   */
  ${Real}ColumnPass(
      Workers workers, ${Real}LineFft fft, int columns, int[] matrices, int memberReals, int band, int sign) {
    this.workers = workers;
    this.fft = fft;
    this.columns = columns;
    this.matrices = matrices;
    this.memberReals = memberReals;
    gapStart = band - band / 2;
    allRows = new int[fft.length];
    bandRows = new int[band];
    for (int row = 0; row < fft.length; row++) {
      allRows[row] = row;
    }
    for (int i = 0; i < band; i++) {
      bandRows[i] = i < gapStart ? i : i + fft.length - band;
    }
    gridOutputs = fft.outputs(sign);
    modeOutputs = fft.outputs(-sign);
  }

  void towardsGrid(Buffer grid) {
    run(grid, bandRows, allRows, gridOutputs);
  }

  void towardsModes(Buffer grid) {
    run(grid, allRows, bandRows, modeOutputs);
  }

  private void run(Buffer grid, int[] in, int[] out, int[] outputs) {
    int step = fft.blocks * fft.lanes;
    int count = (int) (grid.length() / memberReals) * matrices.length;
    // Neighbouring strips share cache lines, so a thread takes several in a row if there are enough.
    long share = (long) count * Workers.ceilDiv(columns, step) / TASKS_PER_THREAD / workers.threads();
    int span = step * (int) Math.max(1, Math.min(STRIPS_PER_TASK, share));
    int spans = Workers.ceilDiv(columns, span);
    workers.forEach(count * spans, fft.seconds((long) count * columns), (task, scratch) -> {
      int matrix = task / spans;
      int first = task % spans * span;
      int at = offset(grid) + matrix / matrices.length * memberReals + matrices[matrix % matrices.length];
      for (int column = first; column < Math.min(columns, first + span); column += step) {
        strip(${real}s(grid), at + 2 * column, Math.min(step, columns - column), in, out, outputs, scratch);
      }
    });
  }

  private void strip(
      ${real}[] grid, int at, int lines, int[] in, int[] out, int[] outputs, Scratch scratch) {
    int lanes = fft.lanes;
    int whole = lines / lanes;
    int blocks = Workers.ceilDiv(lines, lanes);
    int stride = 2 * columns;
    ${real}[] s = fft.memory(scratch, blocks);
    int last = fft.lineStart(whole * lanes);
    int rest = lines - whole * lanes;

    fft.readColumns(grid, at, stride, in, s, whole);
    if (rest > 0) {
      Arrays.fill(s, last, last + fft.blockStride, 0);
      for (int row : in) {
        int from = at + row * stride + 2 * whole * lanes;
        for (int lane = 0; lane < rest; lane++) {
          s[last + 2 * lanes * row + lane] = grid[from + 2 * lane];
          s[last + 2 * lanes * row + lane + lanes] = grid[from + 2 * lane + 1];
        }
      }
    }
    for (int block = 0; block < blocks; block++) {
      int start = fft.lineStart(block * lanes);
      int gap = start + 2 * lanes * gapStart;
      Arrays.fill(s, gap, gap + 2 * lanes * (fft.length - in.length), 0);
      fft.transform(s, start);
    }
    fft.writeColumns(grid, at, stride, out, outputs, s, whole);
    if (rest > 0) {
      for (int row : out) {
        int to = at + row * stride + 2 * whole * lanes;
        for (int lane = 0; lane < rest; lane++) {
          grid[to + 2 * lane] = s[last + outputs[row] + lane];
          grid[to + 2 * lane + 1] = s[last + outputs[row] + lane + lanes];
        }
      }
    }
  }
}

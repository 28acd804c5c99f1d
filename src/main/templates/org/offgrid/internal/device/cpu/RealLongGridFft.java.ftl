<#assign cast = (real == "float")?then("(float) ", "")>
package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.${real}s;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;

import java.util.Arrays;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.GridFft;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.math.Turns;

/**
 * A one-dimensional FFT folded into a matrix (Bailey's four steps), which gives the lanes and the
 * threads many short lines. Row r takes the frequencies r, r + rows, r + 2·rows, … straight from
 * the modes, so the method's transposition needs no pass of its own.
 */
final class ${Real}LongGridFft implements GridFft {
  private final Workers workers;
  private final Modes modes;
  private final int cells;
  private final int rows;
  private final int sign;
  private final ${real}[] factors;
  private final ${Real}LineFft fft;
  private final ${Real}ColumnPass columnPass;
  private final ${real}[] laneTwiddles;
  private final int[] inputs;
  private final int[] gridOutputs;
  private final int[] modeOutputs;

  ${Real}LongGridFft(Workers workers, Kernels kernels, Modes modes, int cells, double[] scales, int sign) {
    this.workers = workers;
    this.modes = modes;
    this.cells = cells;
    this.sign = sign;
    fft = kernels.${real}LineFft(LongFft.rowLength(cells));
    rows = cells / fft.length;
    columnPass = new ${Real}ColumnPass(
        workers, kernels.${real}LineFft(rows), fft.length, new int[1], 2 * cells, rows, sign);
<#if real == "float">
    factors = new float[scales.length];
    for (int k = 0; k < scales.length; k++) {
      factors[k] = (float) scales[k];
    }
<#else>
    factors = scales;
</#if>
    inputs = fft.inputs();
    gridOutputs = fft.outputs(sign);
    modeOutputs = fft.outputs(-sign);
    laneTwiddles = new ${real}[2 * fft.lanes * fft.length];
    double[] root = new double[2];
    for (int j = 0; j < fft.length; j++) {
      for (int lane = 0; lane < fft.lanes; lane++) {
        Turns.root((long) lane * j, cells, root, 0);
        laneTwiddles[inputs[j] + lane] = ${cast}root[0];
        laneTwiddles[inputs[j] + lane + fft.lanes] = ${cast}root[1];
      }
    }
  }

  @Override
  public void toGrid(Buffer coefficients, Buffer grid) {
    rowPass(coefficients, grid, true);
    columnPass.towardsGrid(grid);
  }

  @Override
  public void toModes(Buffer grid, Buffer coefficients) {
    columnPass.towardsModes(grid);
    rowPass(coefficients, grid, false);
  }

  @Override
  public void close() {}

  private void rowPass(Buffer coefficients, Buffer grid, boolean toGrid) {
    int members = (int) (grid.length() / 2 / cells);
    int step = fft.blocks * fft.lanes;
    int strips = Workers.ceilDiv(rows, step);
    workers.forEach(members * strips, fft.seconds((long) members * rows), (task, scratch) -> {
      int member = task / strips;
      int first = task % strips * step;
      int count = Math.min(step, rows - first);
      int modesAt = offset(coefficients) + 2 * member * modes.count(0);
      int gridAt = offset(grid) + 2 * member * cells;
      int blocks = Workers.ceilDiv(count, fft.lanes);
      ${real}[] s = fft.memory(scratch, blocks);
      if (toGrid || count < step) {
        Arrays.fill(s, 0, blocks * fft.blockStride, 0);
      }
      if (toGrid) {
        readModes(${real}s(coefficients), modesAt, first, count, s, scratch);
      }
      for (int line = 0; line < count; line += fft.lanes) {
        int lines = Math.min(fft.lanes, count - line);
        transformRows(${real}s(grid), gridAt, first + line, lines, s, fft.lineStart(line), toGrid, scratch);
      }
      if (!toGrid) {
        writeModes(${real}s(coefficients), modesAt, first, count, s, scratch);
      }
    });
  }

  private void transformRows(
      ${real}[] grid, int gridAt, int first, int count, ${real}[] s, int at, boolean toGrid, Scratch scratch) {
    int[] starts = scratch.ints(count);
    for (int lane = 0; lane < count; lane++) {
      starts[lane] = gridAt + 2 * (first + lane) * fft.length;
    }
    if (toGrid) {
      fft.transform(s, at);
      fft.twiddle(s, at, gridOutputs, laneTwiddles, first, cells, sign);
      ${Real}Rows.write(grid, starts, count, s, at, fft.lanes, gridOutputs);
    } else {
      ${Real}Rows.read(grid, starts, count, s, at, fft.lanes, inputs);
      fft.twiddle(s, at, inputs, laneTwiddles, first, cells, -sign);
      fft.transform(s, at);
    }
  }
<#list ["read", "write"] as step>

  private void ${step}Modes(${real}[] data, int at, int first, int count, ${real}[] s, Scratch scratch) {
    int[] lines = lineStarts(count, scratch);
    int lanes = fft.lanes;
    int negatives = modes.count(0) / 2;
    int positives = modes.count(0) - negatives;
    int zeroAt = at + 2 * modes.index(0, 0);
    int minusOneAt = at + 2 * modes.index(0, -1);
    for (int j = 0; j < fft.length; j++) {
      int offset = ${(step == "read")?then("inputs", "modeOutputs")}[j];
      int cell = j * rows + first;
  <#list [true, false] as positive>
    <#if positive>
      for (int line = 0; line < Math.min(count, positives - cell); line++) {
        ${real} factor = factors[cell + line];
        int mode = zeroAt + 2 * (cell + line);
    <#else>
      for (int line = Math.max(0, cells - negatives - cell); line < count; line++) {
        ${real} factor = factors[cells - cell - line];
        int mode = minusOneAt - 2 * (cells - cell - line - 1);
    </#if>
        int element = lines[line] + offset;
    <#if step == "read">
        s[element] = factor * data[mode];
        s[element + lanes] = factor * data[mode + 1];
    <#else>
        data[mode] = factor * s[element];
        data[mode + 1] = factor * s[element + lanes];
    </#if>
      }
  </#list>
    }
  }
</#list>

  private int[] lineStarts(int count, Scratch scratch) {
    int[] starts = scratch.ints(count);
    for (int line = 0; line < count; line++) {
      starts[line] = fft.lineStart(line);
    }
    return starts;
  }
}

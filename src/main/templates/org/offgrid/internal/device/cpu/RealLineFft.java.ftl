package org.offgrid.internal.device.cpu;

/**
 * An FFT of several lines at once, one in each lane. It works on a <i>block</i>: for each element,
 * the real parts of all lanes and then their imaginary parts. Element j enters at slot j.
 */
abstract class ${Real}LineFft {
  /** Enough adjacent lines to use four whole cache lines of each row. */
  private static final int LINES_PER_TASK = ${(real == "double")?then(16, 32)};

  /** Lines this short are taken twice as many at a time, which fills a megabyte at most. */
  private static final int SHORT = 2048;

  final int length;
  final int lanes;

  /** The real numbers from one block to the next, padded so that blocks share no cache sets. */
  final int blockStride;

  /** How many blocks a task fills. */
  final int blocks;

  ${Real}LineFft(int length, int lanes) {
    this.length = length;
    this.lanes = lanes;
    blockStride = 2 * lanes * (length + 1);
    blocks = (length <= SHORT ? 2 : 1) * LINES_PER_TASK / lanes;
  }

  /** Transforms the block at {@code s[at]} in place, with exp(−2πi·jk/n). */
  abstract void transform(${real}[] s, int at);

  /** Returns the slot in which {@link #transform} leaves frequency k. */
  abstract int slot(int k);

  /**
   * Fills {@code count} blocks from adjacent columns of a matrix, in some order of lanes: each of
   * the given rows goes to the slot of its number.
   */
  abstract void readColumns(${real}[] matrix, int at, int stride, int[] rows, ${real}[] s, int count);

  /** Undoes {@link #readColumns}, taking each row from the offset {@code outputs[row]}. */
  abstract void writeColumns(
      ${real}[] matrix, int at, int stride, int[] rows, int[] outputs, ${real}[] s, int count);

  /**
   * Multiplies element j, at the offset {@code offsets[j]}, by exp(sign·2πi·(line + lane)·j/total).
   * The block {@code table} holds exp(2πi·lane·j/total).
   */
  abstract void twiddle(
      ${real}[] s, int at, int[] offsets, ${real}[] table, int line, int total, int sign);

  /** Returns the offset within a block at which each element enters. */
  final int[] inputs() {
    int[] offsets = new int[length];
    for (int j = 0; j < length; j++) {
      offsets[j] = 2 * lanes * j;
    }
    return offsets;
  }

  /** Returns the offset of each result. The sign +1 needs no more than reading −k for k. */
  final int[] outputs(int sign) {
    int[] offsets = new int[length];
    for (int k = 0; k < length; k++) {
      offsets[k] = 2 * lanes * slot(sign < 0 || k == 0 ? k : length - k);
    }
    return offsets;
  }

  /** Returns scratch memory for {@code count} blocks. */
  final ${real}[] memory(Scratch scratch, int count) {
    return scratch.${real}s(count * 2L * lanes * (length + 1));
  }

  /** Returns the index of element 0 of a task's line. */
  final int lineStart(int line) {
    return line / lanes * blockStride + line % lanes;
  }

  /** Returns a guess at the time that one pass over this many lines takes. */
  final double seconds(long lines) {
    return (1.5e-9 + 8e-9 / lanes) * length * lines;
  }
}

package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.math.Turns;

/** Tabulates exp(sign·2πi·k·x) along each axis for one point, for direct sums. */
final class ModePhases {
  /** Powers are built by multiplying; after this many a fresh value stops the error's growth. */
  private static final int RUN = 8;

  /** The modes in three dimensions. */
  final Modes modes;

  private final AxisMap[] maps;
  private final double[][] coordinates;
  private final int sign;

  ModePhases(Modes modes, AxisMap[] maps, double[][] coordinates, int sign) {
    this.modes = modes.inThreeDimensions();
    this.maps = maps;
    this.coordinates = coordinates;
    this.sign = sign;
  }

  int points() {
    return coordinates[0].length;
  }

  /** Returns where an axis's table starts. Axis 3 gives the length of all three. */
  int start(int axis) {
    int start = 0;
    for (int before = 0; before < axis; before++) {
      start += 2 * modes.count(before);
    }
    return start;
  }

  /** Writes the three tables, each in the order in which its axis stores modes. */
  void fill(int point, double[] tables) {
    int missing = 3 - maps.length;
    for (int axis = 0; axis < missing; axis++) {
      tables[2 * axis] = 1;
      tables[2 * axis + 1] = 0;
    }
    for (int axis = missing; axis < 3; axis++) {
      AxisMap map = maps[axis - missing];
      double x = coordinates[axis - missing][point];
      double turns = map.turns(x);
      fill(axis, sign * (turns - Math.rint(turns)), sign * map.remainder(x), tables, start(axis));
    }
  }

  private void fill(int axis, double high, double low, double[] table, int at) {
    int count = modes.count(axis);
    Turns.exp(high + low, table, at);
    double stepRe = table[at];
    double stepIm = table[at + 1];
    double re = 1;
    double im = 0;
    for (int k = 0; k <= count / 2; k++) {
      int negative = at + 2 * modes.index(axis, -k);
      if (k > 0 && k % RUN == 0) {
        Turns.exp(Turns.fraction(k, high, low), table, negative);
        re = table[negative];
        im = table[negative + 1];
      }
      table[negative] = re;
      table[negative + 1] = -im;
      if (2 * k < count) {
        int positive = at + 2 * modes.index(axis, k);
        table[positive] = re;
        table[positive + 1] = im;
      }
      double nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
  }
}

package org.offgrid.internal.device.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.math.DoubleDouble;

class PointLocatorTest {
  private static final int COUNT = 203;

  /** The sorter counts with one method and deals with the other, so the two must never differ. */
  @ParameterizedTest
  @CsvSource({"2, 2", "3, 16", "50, 7", "64, 8", "1000, 13", "46080, 4"})
  void stencilsAtTheEdgesOfCellsStartWhereExactArithmeticSays(int cells, int width) {
    Tiling tiling = new Tiling(new int[] {cells, cells}, true, width, 1);
    AxisMap map = new AxisMap(0.3, DoubleDouble.TURNS_PER_RADIAN);
    Random random = new Random(cells);
    double[] points = new double[COUNT];
    for (int i = 0; i < COUNT; i++) {
      double halfCells = Math.rint(cells * random.nextGaussian() * Math.pow(10, i % 9));
      double edge = map.origin() + Math.PI * halfCells / cells;
      points[i] = edge + (i % 5 - 2) * Math.ulp(edge);
    }
    for (Kernels kernels : List.of(KernelChoice.KERNELS, new PlainKernels())) {
      PointLocator locator = kernels.locator(tiling, Tiling.Y, map);
      double[] offsets = points.clone();
      double[] codes = new double[points.length];
      double[] quick = new double[points.length];
      locator.locate(offsets, codes, new double[COUNT], COUNT);
      locator.findCells(points.clone(), quick, new double[COUNT], COUNT);
      for (int i = 0; i < COUNT; i++) {
        assertThat(quick[i]).isEqualTo(codes[i]);
        long code = (long) codes[i];
        int inTile = (int) (code & 0xFFFFFF) / 256;
        int first = tiling.origin((int) (code >> PointLocator.CELL_BITS), Tiling.Y) + inTile;
        assertThat(inTile).isLessThan(tiling.tileSize[Tiling.Y]);
        assertThat(first).isBetween(0, cells - 1);
        assertThat(offsets[i]).isCloseTo(0, within(1 + 1e-10));
        // The point lies t/2 cells from the middle of its stencil.
        BigDecimal miss =
            position(map, points[i], cells)
                .subtract(new BigDecimal(first + (width - 1) / 2.0))
                .subtract(new BigDecimal(offsets[i] / 2));
        BigDecimal laps = new BigDecimal(Math.rint(miss.doubleValue() / cells) * cells);
        assertThat(miss.subtract(laps).doubleValue()).isCloseTo(0, within(1e-15));
      }
    }
  }

  private static BigDecimal position(AxisMap map, double x, int cells) {
    DoubleDouble scale = map.turnsPerUnit();
    return new BigDecimal(x)
        .subtract(new BigDecimal(map.origin()))
        .multiply(new BigDecimal(scale.high()).add(new BigDecimal(scale.low())))
        .multiply(new BigDecimal(cells));
  }
}

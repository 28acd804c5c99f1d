package org.offgrid.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PngTest {
  private static BufferedImage draw(Figure figure) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(Png.render(figure)));
  }

  /** The box around the large patches of a colour, which leaves out the colour bar. */
  private static Rectangle patch(BufferedImage image, int rgb) {
    Rectangle box = new Rectangle(-1, -1);
    for (int x = 0; x < image.getWidth() - 30; x++) {
      for (int y = 0; y < image.getHeight(); y++) {
        if ((image.getRGB(x, y) & 0xFFFFFF) == rgb
            && image.getRGB(x + 30, y) == image.getRGB(x, y)) {
          box.add(new Rectangle(x, y, 30, 1));
        }
      }
    }
    return box;
  }

  @Test
  void axis0RunsRightAxis1RunsUpAndCellsAreSquare() throws IOException {
    double[] values = {0, 0, 0, 0, 0, 0, 0, 1};
    BufferedImage image =
        draw(
            Figure.onGrid(
                "",
                "value",
                List.of(Axis.ofModes("k0", 4), Axis.ofModes("k1", 2)),
                new int[] {4, 2},
                values));
    Rectangle all = patch(image, ColourMap.rgb(0));
    Rectangle last = patch(image, ColourMap.rgb(1));
    assertThat(all.width).isCloseTo(2 * all.height, within(5));
    assertThat(last.width).isCloseTo(last.height, within(3));
    assertThat(last.getMaxX()).isEqualTo(all.getMaxX());
    assertThat(last.y).isEqualTo(all.y);
  }

  @Test
  void aLonePeakSurvivesShrinking() {
    double[] values = new double[1000 * 1000];
    values[123 * 1000 + 987] = 5;
    double[] pixels = Raster.ofGrid(1000, 1000, values).pixels(10, 10);
    assertThat(pixels[1]).isEqualTo(5);
    assertThat(Arrays.stream(pixels).sum()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "7, 7",
    "1, 1.0000000000000002",
    "0, 4.9e-324",
    "1e-200, 3e-200",
    "-1e300, 1e300",
    "1e9, 1000000000.5"
  })
  void anyRangeOfCoordinatesAndValuesIsDrawn(double low, double high) throws IOException {
    double[] ends = {low, high};
    for (double[][] points : new double[][][] {{ends}, {ends, ends}}) {
      assertThat(draw(Figure.atPoints("", "value", Figure.COORDINATES, points, ends)).getHeight())
          .isGreaterThan(400);
    }
  }

  @Test
  void lightnessRisesEvenlyAlongTheColourMap() {
    // A step is 4.7 on average; viridis is even in a finer model of vision than L*.
    for (int step = 0; step < 16; step++) {
      assertThat(lightness((step + 1) / 16.0) - lightness(step / 16.0))
          .isCloseTo((lightness(1) - lightness(0)) / 16, within(1.5));
    }
  }

  /** CIE L* of an sRGB colour. */
  private static double lightness(double fraction) {
    double[] weights = {0.0722, 0.7152, 0.2126};
    double luminance = 0;
    for (int channel = 0; channel < 3; channel++) {
      double level = ((ColourMap.rgb(fraction) >> (8 * channel)) & 0xFF) / 255.0;
      luminance +=
          weights[channel]
              * (level <= 0.04045 ? level / 12.92 : Math.pow((level + 0.055) / 1.055, 2.4));
    }
    return 116 * Math.cbrt(luminance) - 16;
  }
}

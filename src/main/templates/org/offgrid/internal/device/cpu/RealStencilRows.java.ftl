package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.TileMemory.ROWS;
import static org.offgrid.internal.device.cpu.TileMemory.TILE;
import static org.offgrid.internal.device.cpu.TileMemory.VALUES;
import static org.offgrid.internal.device.cpu.TileMemory.WEIGHT_STRIDE;
import static org.offgrid.internal.device.cpu.TileMemory.X_WEIGHTS;

/**
 * Applies the x weights, between a chunk's values and its stencil rows. In one dimension the rows
 * lie in the tile itself. Each width has its own unrolled loop, which needs few bounds checks.
 */
final class ${Real}StencilRows {
  private final int width;
  private final int base;
  private final int stride;
  private final int mask;

  ${Real}StencilRows(Tiling tiling) {
    width = tiling.width;
    base = tiling.dimension == 1 ? TILE : ROWS;
    stride = tiling.dimension == 1 ? 0 : tiling.stencilReals;
    mask = SortedPoints.shiftMask(tiling.dimension);
  }
<#list ["expand", "contract"] as step>

  /** <#if step == "expand">Adds each value, times its weights, to its row.<#else>Sets each value to the weighted sum of its row.</#if> */
  void ${step}(int[] places, int first, int count, ${real}[] s) {
    switch (width) {
  <#list 2..16 as width>
      case ${width} -> ${step}${width}(places, first, count, s);
  </#list>
      default -> throw new AssertionError(width);
    }
  }
</#list>
<#list 2..16 as width>

  private void expand${width}(int[] places, int first, int count, ${real}[] s) {
    for (int p = 0; p < count; p++) {
      int at = base + p * stride + 2 * (places[first + p] & mask);
      ${real} re = s[VALUES + 2 * p];
      ${real} im = s[VALUES + 2 * p + 1];
  <#list 0..<width as i>
      ${real} w${i} = s[X_WEIGHTS + ${i} * WEIGHT_STRIDE + p];
      s[at + ${2 * i}] += w${i} * re;
      s[at + ${2 * i + 1}] += w${i} * im;
  </#list>
    }
  }

  private void contract${width}(int[] places, int first, int count, ${real}[] s) {
    for (int p = 0; p < count; p++) {
      int at = base + p * stride + 2 * (places[first + p] & mask);
      ${real} w0 = s[X_WEIGHTS + p];
      ${real} re = w0 * s[at];
      ${real} im = w0 * s[at + 1];
  <#list 1..<width as i>
      ${real} w${i} = s[X_WEIGHTS + ${i} * WEIGHT_STRIDE + p];
      re += w${i} * s[at + ${2 * i}];
      im += w${i} * s[at + ${2 * i + 1}];
  </#list>
      s[VALUES + 2 * p] = re;
      s[VALUES + 2 * p + 1] = im;
    }
  }
</#list>
}

package org.offgrid.internal.device.cpu;

/**
 * Transposes contiguous rows into the lanes of one FFT block, and back. Element j of each row lies
 * at the offset {@code offsets[j]} in the block.
 */
final class ${Real}Rows {
  /** Rows are taken in pieces, so that the part of the block being touched stays in the cache. */
  private static final int PIECE = 64;

  private ${Real}Rows() {}
<#list ["read", "write"] as step>
<#list [false, true] as scaled>

  /** ${step?cap_first}s the rows that start at {@code starts[0..count)}<#if scaled>, times their own and the elements' factors</#if>. */
  static void ${step}(
      ${real}[] data, int[] starts, int count, ${real}[] s, int at, int lanes, int[] offsets<#if scaled>,
      ${real}[] rowFactors, int firstRow, ${real}[] factors</#if>) {
    for (int from = 0; from < offsets.length; from += PIECE) {
      int to = Math.min(offsets.length, from + PIECE);
      for (int lane = 0; lane < count; lane++) {
        int row = starts[lane];
        int re = at + lane;
  <#if scaled>
        ${real} rowFactor = rowFactors[(firstRow + lane) % rowFactors.length];
  </#if>
        for (int j = from; j < to; j++) {
          int element = re + offsets[j];
  <#if scaled>
          ${real} factor = rowFactor * factors[j];
  </#if>
  <#assign times = scaled?then("factor * ", "")>
  <#if step == "read">
          s[element] = ${times}data[row + 2 * j];
          s[element + lanes] = ${times}data[row + 2 * j + 1];
  <#else>
          data[row + 2 * j] = ${times}s[element];
          data[row + 2 * j + 1] = ${times}s[element + lanes];
  </#if>
        }
      }
    }
  }
</#list>
</#list>
}

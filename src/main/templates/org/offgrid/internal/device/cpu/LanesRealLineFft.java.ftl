<#import "/lanes.ftl" as l>
<#assign V = l.V>
<#assign cast = (real == "float")?then("(float) ", "")>
package org.offgrid.internal.device.cpu;

<@l.imports/>
<#if l.vector>
import jdk.incubator.vector.VectorMask;
</#if>
import org.offgrid.internal.math.Turns;

/** Lines whose length has no prime factor above 5. */
final class ${Lanes}${Real}LineFft extends ${Real}LineFft {
<@l.constants/>
<#if l.vector>
  private static final VectorMask<${Real}> ODD = VectorMask.fromLong(SPECIES, 0xAAAA_AAAA_AAAA_AAAAL);
</#if>

  private final ${Lanes}${Real}Butterflies fft;

  ${Lanes}${Real}LineFft(int length) {
    super(length, LANES);
    fft = new ${Lanes}${Real}Butterflies(length);
  }

  @Override
  void transform(${real}[] s, int at) {
    fft.transform(s, at);
  }

  @Override
  int slot(int k) {
    return fft.slot(k);
  }

<#-- Blending loads that are one number apart parts or joins re and im with no shuffle. -->
<#macro move source target>
<#if l.vector>
  <#if real == "double">
        if (LANES == 2) {
          // Java 17 cannot compile a blend of two lanes.
    <#list [0, 2, 1, 3] as i>
          ${target}[to + ${i?index}] = ${source}[from + ${i}];
    </#list>
          continue;
        }
  </#if>
        ${l.load(source, "from")}.blend(${l.load(source, "from + LANES - 1")}, ODD).intoArray(${target}, to);
        ${l.load(source, "from + 1")}.blend(${l.load(source, "from + LANES")}, ODD).intoArray(${target}, to + LANES);
<#else>
        ${target}[to] = ${source}[from];
        ${target}[to + 1] = ${source}[from + 1];
</#if>
</#macro>
  @Override
  void readColumns(${real}[] matrix, int at, int stride, int[] rows, ${real}[] s, int count) {
    for (int row : rows) {
      int to = 2 * LANES * row;
      int first = at + row * stride;
      for (int from = first; from < first + 2 * LANES * count; from += 2 * LANES, to += blockStride) {
<@move "matrix" "s"/>
      }
    }
  }

  @Override
  void writeColumns(
      ${real}[] matrix, int at, int stride, int[] rows, int[] outputs, ${real}[] s, int count) {
    for (int row : rows) {
      int from = outputs[row];
      int first = at + row * stride;
      for (int to = first; to < first + 2 * LANES * count; to += 2 * LANES, from += blockStride) {
<@move "s" "matrix"/>
      }
    }
  }

  @Override
  void twiddle(${real}[] s, int at, int[] offsets, ${real}[] table, int line, int total, int sign) {
    double[] root = new double[2];
    ${V} direction = ${l.splat("(${real}) sign")};
    for (int j = 0; j < offsets.length; j++) {
      Turns.exp((double) line * j / total, root, 0);
      ${V} rootRe = ${l.splat("${cast}root[0]")};
      ${V} rootIm = ${l.splat("${cast}root[1]")};
      ${V} laneRe = ${l.load("table", "2 * LANES * j")};
      ${V} laneIm = ${l.load("table", "2 * LANES * j + LANES")};
      ${V} cos = ${l.sub(l.mul("rootRe", "laneRe"), l.mul("rootIm", "laneIm"))};
      ${V} sin = ${l.fma("rootRe", "laneIm", l.mul("rootIm", "laneRe"))};
      sin = ${l.mul("sin", "direction")};
      int element = at + offsets[j];
      ${V} re = ${l.load("s", "element")};
      ${V} im = ${l.load("s", "element + LANES")};
      ${l.store(l.sub(l.mul("re", "cos"), l.mul("im", "sin")), "s", "element")};
      ${l.store(l.fma("re", "sin", l.mul("im", "cos")), "s", "element + LANES")};
    }
  }
}

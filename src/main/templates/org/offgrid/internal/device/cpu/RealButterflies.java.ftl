<#assign V = Real + "Vector">
<#assign cast = (real == "float")?then("(float) ", "")>
package org.offgrid.internal.device.cpu;

import java.util.ArrayList;
import java.util.List;
import jdk.incubator.vector.${V};
import jdk.incubator.vector.VectorSpecies;
import org.offgrid.internal.math.Turns;

/**
 * An in-place FFT, by decimation in frequency, of one line in each lane. Lanes never mix, so it
 * needs no shuffles. The results stay in digit-reversed order: copying them out undoes that for free.
 */
final class ${Real}Butterflies {
  private static final VectorSpecies<${Real}> SPECIES = ${V}.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int ELEMENT = 2 * LANES;

  /** Parts no longer than this take all their remaining stages in the first-level cache. */
  private static final int CACHED = 16384 / (ELEMENT * ${Real}.BYTES);

  private static final ${real} SIN_60 = ${cast}Math.sqrt(0.75);
  private static final ${real} COS_72 = ${cast}((Math.sqrt(5) - 1) / 4);
  private static final ${real} COS_144 = ${cast}(-(Math.sqrt(5) + 1) / 4);
  private static final ${real} SIN_72 = ${cast}Math.sqrt((5 + Math.sqrt(5)) / 8);
  private static final ${real} SIN_144 = ${cast}Math.sqrt((5 - Math.sqrt(5)) / 8);

  private final int length;
  private final int[] radices;

  /** For each stage, butterfly j and output k from 1: exp(−2πi·jk/m), for parts of length m. */
  private final ${real}[][] twiddles;

  ${Real}Butterflies(int length) {
    this.length = length;
    radices = factor(length);
    twiddles = new ${real}[radices.length][];
    double[] root = new double[2];
    int part = length;
    for (int stage = 0; stage < radices.length; stage++) {
      int others = radices[stage] - 1;
      twiddles[stage] = new ${real}[2 * others * (part / radices[stage])];
      for (int i = 0; i < twiddles[stage].length / 2; i++) {
        Turns.root(-(long) (i / others) * (i % others + 1), part, root, 0);
        twiddles[stage][2 * i] = ${cast}root[0];
        twiddles[stage][2 * i + 1] = ${cast}root[1];
      }
      part /= radices[stage];
    }
  }

  /** Returns the slot in which {@link #transform} leaves frequency k. */
  int slot(int k) {
    int slot = 0;
    int rest = k;
    for (int radix : radices) {
      slot = slot * radix + rest % radix;
      rest /= radix;
    }
    return slot;
  }

  void transform(${real}[] s, int at) {
    transform(s, at, length, 0);
  }

  private void transform(${real}[] s, int at, int size, int stage) {
    int end = at + size * ELEMENT;
    if (size > CACHED) {
      int part = size / radices[stage];
      stage(stage, s, at, end, part * ELEMENT);
      for (int from = at; from < end; from += part * ELEMENT) {
        transform(s, from, part, stage + 1);
      }
      return;
    }
    for (int next = stage, part = size; next < radices.length; next++) {
      part /= radices[next];
      stage(next, s, at, end, part * ELEMENT);
    }
  }

  private void stage(int stage, ${real}[] s, int at, int end, int span) {
    if (span == ELEMENT && radices[stage] == 4) {
      lastRadix4(s, at, end);
      return;
    }
    switch (radices[stage]) {
<#list 2..5 as radix>
      case ${radix} -> radix${radix}(s, at, end, span, twiddles[stage]);
</#list>
      default -> throw new AssertionError();
    }
  }

  /** Fours go last, where a stage needs no twiddles. */
  private static int[] factor(int length) {
    List<Integer> radices = new ArrayList<>();
    int rest = length;
    for (int radix : new int[] {4, 2, 3, 5}) {
      while (rest % radix == 0) {
        radices.add(0, radix);
        rest /= radix;
      }
    }
    if (rest != 1) {
      throw new IllegalArgumentException("the FFT length " + length + " has a factor above 5");
    }
    int[] result = new int[radices.size()];
    for (int i = 0; i < result.length; i++) {
      result[i] = radices.get(i);
    }
    return result;
  }

<#macro load radix>
  <#list 0..<radix as k>
        ${V} re${k} = ${V}.fromArray(SPECIES, s, at + ${k} * span);
        ${V} im${k} = ${V}.fromArray(SPECIES, s, at + ${k} * span + LANES);
  </#list>
</#macro>
<#-- Stores output k, times its twiddle factor. -->
<#macro put k re im twiddled>
  <#if twiddled && k gt 0>
        ${V} outRe${k} = ${re};
        ${V} outIm${k} = ${im};
        ${V} cos${k} = ${V}.broadcast(SPECIES, twiddles[t + ${2 * k - 2}]);
        ${V} sin${k} = ${V}.broadcast(SPECIES, twiddles[t + ${2 * k - 1}]);
        outRe${k}.mul(cos${k}).sub(outIm${k}.mul(sin${k})).intoArray(s, at + ${k} * span);
        outRe${k}.fma(sin${k}, outIm${k}.mul(cos${k})).intoArray(s, at + ${k} * span + LANES);
  <#else>
        ${re}.intoArray(s, at + ${k} * span);
        ${im}.intoArray(s, at + ${k} * span + LANES);
  </#if>
</#macro>
<#-- Stores outputs k and j as a − i·b and a + i·b. -->
<#macro putPair k j a b twiddled>
  <@put k "${a}Re.add(${b}Im)" "${a}Im.sub(${b}Re)" twiddled/>
  <@put j "${a}Re.sub(${b}Im)" "${a}Im.add(${b}Re)" twiddled/>
</#macro>
<#macro sumAndDifference k j>
        ${V} sum${k}Re = re${k}.add(re${j});
        ${V} sum${k}Im = im${k}.add(im${j});
        ${V} diff${k}Re = re${k}.sub(re${j});
        ${V} diff${k}Im = im${k}.sub(im${j});
</#macro>
<#macro butterfly radix twiddled>
  <@load radix/>
  <#if radix == 2>
    <@put 0 "re0.add(re1)" "im0.add(im1)" twiddled/>
    <@put 1 "re0.sub(re1)" "im0.sub(im1)" twiddled/>
  <#elseif radix == 3>
    <@sumAndDifference 1 2/>
    <#list ["Re", "Im"] as part>
        ${V} a${part} = sum1${part}.fma(minusHalf, ${part?lower_case}0);
        ${V} b${part} = diff1${part}.mul(sin60);
    </#list>
    <@put 0 "re0.add(sum1Re)" "im0.add(sum1Im)" twiddled/>
    <@putPair 1 2 "a" "b" twiddled/>
  <#elseif radix == 4>
    <@sumAndDifference 0 2/>
    <@sumAndDifference 1 3/>
    <@put 0 "sum0Re.add(sum1Re)" "sum0Im.add(sum1Im)" twiddled/>
    <@put 2 "sum0Re.sub(sum1Re)" "sum0Im.sub(sum1Im)" twiddled/>
    <@putPair 1 3 "diff0" "diff1" twiddled/>
  <#else>
    <@sumAndDifference 1 4/>
    <@sumAndDifference 2 3/>
    <#list ["Re", "Im"] as part>
        ${V} a${part} = sum2${part}.fma(cos144, sum1${part}.fma(cos72, ${part?lower_case}0));
        ${V} b${part} = diff2${part}.fma(sin144, diff1${part}.mul(sin72));
        ${V} c${part} = sum2${part}.fma(cos72, sum1${part}.fma(cos144, ${part?lower_case}0));
        ${V} d${part} = diff1${part}.mul(sin144).sub(diff2${part}.mul(sin72));
    </#list>
    <@put 0 "re0.add(sum1Re).add(sum2Re)" "im0.add(sum1Im).add(sum2Im)" twiddled/>
    <@putPair 1 4 "a" "b" twiddled/>
    <@putPair 2 3 "c" "d" twiddled/>
  </#if>
</#macro>
<#list 2..5 as radix>
  private static void radix${radix}(${real}[] s, int start, int end, int span, ${real}[] twiddles) {
  <#if radix == 3>
    ${V} minusHalf = ${V}.broadcast(SPECIES, ${cast}-0.5);
    ${V} sin60 = ${V}.broadcast(SPECIES, SIN_60);
  <#elseif radix == 5>
    <#list ["COS_72", "COS_144", "SIN_72", "SIN_144"] as constant>
    ${V} ${constant?lower_case?replace("_", "")} = ${V}.broadcast(SPECIES, ${constant});
    </#list>
  </#if>
    // One loop over all parts: late stages have many parts of few butterflies.
    int t = 0;
    for (int at = start; at < end; at += ELEMENT) {
  <@butterfly radix true/>
      t += ${2 * radix - 2};
      if (t == twiddles.length) {
        t = 0;
        at += ${radix - 1} * span;
      }
    }
  }

</#list>
  private static void lastRadix4(${real}[] s, int start, int end) {
    int span = ELEMENT;
    for (int at = start; at < end; at += 4 * ELEMENT) {
<@butterfly 4 false/>
    }
  }
}

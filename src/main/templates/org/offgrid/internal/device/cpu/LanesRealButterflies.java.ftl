<#import "/lanes.ftl" as l>
<#assign V = l.V>
<#assign cast = (real == "float")?then("(float) ", "")>
package org.offgrid.internal.device.cpu;

import java.util.ArrayList;
import java.util.List;
<@l.imports/>
<#if !l.vector>
import org.jtransforms.fft.${Real}FFT_1D;
</#if>
import org.offgrid.internal.math.Turns;

/**
 * An in-place FFT, by decimation in frequency, of one line in each lane. Lanes never mix, so it
 * needs no shuffles. The results stay in digit-reversed order: copying them out undoes that for free.
<#if !l.vector>
 *
 * <p>The stages stop at a short power of two, which JTransforms takes. At other lengths it would
 * allocate on every call, and at long ones start threads of its own.
</#if>
 */
final class ${Lanes}${Real}Butterflies {
<@l.constants/>
  private static final int ELEMENT = 2 * LANES;

  /** Parts no longer than this take all their remaining stages in the first-level cache. */
  private static final int CACHED = 16384 / (ELEMENT * ${Real}.BYTES);

  private static final ${real} SIN_60 = ${cast}Math.sqrt(0.75);
  private static final ${real} COS_72 = ${cast}((Math.sqrt(5) - 1) / 4);
  private static final ${real} COS_144 = ${cast}(-(Math.sqrt(5) + 1) / 4);
  private static final ${real} SIN_72 = ${cast}Math.sqrt((5 + Math.sqrt(5)) / 8);
  private static final ${real} SIN_144 = ${cast}Math.sqrt((5 - Math.sqrt(5)) / 8);

<#if !l.vector>
  private static final int LONGEST_LEAF = 2048;

  private final ${Real}FFT_1D leaves;
</#if>
  private final int length;

  /** The length of the parts that the stages leave. */
  private final int leaf;

  private final int[] radices;

  /** For each stage, butterfly j and output k from 1: exp(−2πi·jk/m), for parts of length m. */
  private final ${real}[][] twiddles;

  ${Lanes}${Real}Butterflies(int length) {
    this.length = length;
<#if l.vector>
    leaf = 1;
<#else>
    leaf = Math.min(LONGEST_LEAF, Integer.lowestOneBit(length));
    leaves = new ${Real}FFT_1D(leaf);
</#if>
    radices = factor(length / leaf);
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
    return slot * leaf + rest;
  }

  void transform(${real}[] s, int at) {
    transform(s, at, length, 0);
  }

  private void transform(${real}[] s, int at, int size, int stage) {
    int end = at + size * ELEMENT;
    if (size > CACHED && size > leaf) {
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
<#if !l.vector>
    for (int from = at; from < end; from += leaf * ELEMENT) {
      leaves.complexForward(s, from);
    }
</#if>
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
      throw new IllegalArgumentException("an FFT length has the factor " + rest);
    }
    int[] result = new int[radices.size()];
    for (int i = 0; i < result.length; i++) {
      result[i] = radices.get(i);
    }
    return result;
  }

<#macro load radix>
  <#list 0..<radix as k>
        ${V} re${k} = ${l.load("s", "at + ${k} * span")};
        ${V} im${k} = ${l.load("s", "at + ${k} * span + LANES")};
  </#list>
</#macro>
<#-- Stores output k, times its twiddle factor. -->
<#macro put k re im twiddled>
  <#if twiddled && k gt 0>
        ${V} outRe${k} = ${re};
        ${V} outIm${k} = ${im};
        ${V} cos${k} = ${l.splat("twiddles[t + ${2 * k - 2}]")};
        ${V} sin${k} = ${l.splat("twiddles[t + ${2 * k - 1}]")};
    <@put k l.sub(l.mul("outRe${k}", "cos${k}"), l.mul("outIm${k}", "sin${k}"))
        l.fma("outRe${k}", "sin${k}", l.mul("outIm${k}", "cos${k}")) false/>
  <#else>
        ${l.store(re, "s", "at + ${k} * span")};
        ${l.store(im, "s", "at + ${k} * span + LANES")};
  </#if>
</#macro>
<#-- Stores outputs k and j as a − i·b and a + i·b. -->
<#macro putPair k j a b twiddled>
  <@put k l.add("${a}Re", "${b}Im") l.sub("${a}Im", "${b}Re") twiddled/>
  <@put j l.sub("${a}Re", "${b}Im") l.add("${a}Im", "${b}Re") twiddled/>
</#macro>
<#macro sumAndDifference k j>
  <#list {"Re": "re", "Im": "im"} as Part, part>
        ${V} sum${k}${Part} = ${l.add(part + k, part + j)};
        ${V} diff${k}${Part} = ${l.sub(part + k, part + j)};
  </#list>
</#macro>
<#macro butterfly radix twiddled>
  <@load radix/>
  <#if radix == 2>
    <@sumAndDifference 0 1/>
    <@put 0 "sum0Re" "sum0Im" twiddled/>
    <@put 1 "diff0Re" "diff0Im" twiddled/>
  <#elseif radix == 3>
    <@sumAndDifference 1 2/>
    <#list {"Re": "re0", "Im": "im0"} as Part, first>
        ${V} a${Part} = ${l.fma("sum1" + Part, "minusHalf", first)};
        ${V} b${Part} = ${l.mul("diff1" + Part, "sin60")};
    </#list>
    <@put 0 l.add("re0", "sum1Re") l.add("im0", "sum1Im") twiddled/>
    <@putPair 1 2 "a" "b" twiddled/>
  <#elseif radix == 4>
    <@sumAndDifference 0 2/>
    <@sumAndDifference 1 3/>
    <@put 0 l.add("sum0Re", "sum1Re") l.add("sum0Im", "sum1Im") twiddled/>
    <@put 2 l.sub("sum0Re", "sum1Re") l.sub("sum0Im", "sum1Im") twiddled/>
    <@putPair 1 3 "diff0" "diff1" twiddled/>
  <#else>
    <@sumAndDifference 1 4/>
    <@sumAndDifference 2 3/>
    <#list {"Re": "re0", "Im": "im0"} as Part, first>
        ${V} a${Part} = ${l.fma("sum2" + Part, "cos144", l.fma("sum1" + Part, "cos72", first))};
        ${V} b${Part} = ${l.fma("diff2" + Part, "sin144", l.mul("diff1" + Part, "sin72"))};
        ${V} c${Part} = ${l.fma("sum2" + Part, "cos72", l.fma("sum1" + Part, "cos144", first))};
        ${V} d${Part} = ${l.sub(l.mul("diff1" + Part, "sin144"), l.mul("diff2" + Part, "sin72"))};
    </#list>
    <@put 0 l.add(l.add("re0", "sum1Re"), "sum2Re") l.add(l.add("im0", "sum1Im"), "sum2Im") twiddled/>
    <@putPair 1 4 "a" "b" twiddled/>
    <@putPair 2 3 "c" "d" twiddled/>
  </#if>
</#macro>
<#list 2..5 as radix>
  private static void radix${radix}(${real}[] s, int start, int end, int span, ${real}[] twiddles) {
  <#if radix == 3>
    ${V} minusHalf = ${l.splat("${cast}-0.5")};
    ${V} sin60 = ${l.splat("SIN_60")};
  <#elseif radix == 5>
    <#list ["COS_72", "COS_144", "SIN_72", "SIN_144"] as constant>
    ${V} ${constant?lower_case?replace("_", "")} = ${l.splat(constant)};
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

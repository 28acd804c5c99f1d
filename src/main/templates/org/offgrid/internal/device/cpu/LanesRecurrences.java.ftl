<#import "/lanes.ftl" as l>
<#assign V = l.V>
package org.offgrid.internal.device.cpu;

<@l.imports/>

/** One ring in each lane. A block has as many vectors as leave its whole state in registers. */
final class ${Lanes}Recurrences implements Recurrences {
<@l.constants/>
  private static final int VECTORS = LANES >= 8 ? 4 : 2;
  private static final int RINGS = VECTORS * LANES;

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public int rings() {
    return RINGS;
  }

  @Override
  public void sumLanes(double[] s, int count, int to) {
    for (int i = 0; i < count; i++) {
      double sum = 0;
      for (int lane = 0; lane < LANES; lane++) {
        sum += s[LANE_SUMS + i * LANES + lane];
      }
      s[to + i] = sum;
    }
  }
<#assign sums = ["sums", "sums + RINGS", "sums + 2 * RINGS", "sums + 3 * RINGS"]>
<#macro load field name vectors>
  <#list 0..<vectors as v>
    ${V} ${name}${v} = ${l.load("s", "${field} + ${v} * LANES")};
  </#list>
</#macro>
<#macro store field name vectors>
  <#list 0..<vectors as v>
    ${l.store(name + v, "s", "${field} + ${v} * LANES")};
  </#list>
</#macro>
<#list ["synthesize", "analyze"] as step>
  <#assign places = (step == "synthesize")?then("s, terms, sums", "s, sums")>
  <#assign declared = "double[] " + places?replace(", ", ", int ")>

  @Override
  public void ${step}(${declared}, double[] slopes, double[] shifts, int table, int from, int to) {
    if (shifts.length > 0) {
      if (VECTORS == 4) {
        ${step}Shifted4(${places}, slopes, shifts, table, from, to);
      } else {
        ${step}Shifted2(${places}, slopes, shifts, table, from, to);
      }
    } else if (VECTORS == 4) {
      ${step}4(${places}, slopes, table, from, to);
    } else {
      ${step}2(${places}, slopes, table, from, to);
    }
  }
  <#list ["", "Shifted"] as kind>
  <#list [2, 4] as vectors>

  private static void ${step}${kind}${vectors}(
      ${declared}, double[] slopes, <#if kind != "">double[] shifts, </#if>int table, int from, int to) {
    <@load "COSINES" "x" vectors/>
    <@load "LOWER" "lower" vectors/>
    <@load "UPPER" "upper" vectors/>
    <#list sums as field>
      <@load field "sum${field?index}" vectors/>
    </#list>
    for (int k = from; k < to; k += 2) {
    <#list ["lower", "upper"] as own>
      <#assign parity = own?index>
      <#list 0..1 as part>
        <#assign n = 2 * parity + part>
        <#if step == "synthesize">
      ${V} term${n} = ${l.splat("s[terms + 2 * k + ${n}]")};
          <#list 0..<vectors as v>
      sum${n}${v} = ${l.fma(own + v, "term${n}", "sum${n}${v}")};
          </#list>
        <#else>
      ${V} term${n} = ${l.load("s", "LANE_SUMS + (2 * k + ${n}) * LANES")};
          <#list 0..<vectors as v>
      term${n} = ${l.fma(own + v, "sum${n}${v}", "term${n}")};
          </#list>
      ${l.store("term${n}", "s", "LANE_SUMS + (2 * k + ${n}) * LANES")};
        </#if>
      </#list>
      ${V} slope${parity} = ${l.splat("slopes[table + k + ${parity + 1}]")};
      <#if kind != "">
      ${V} shift${parity} = ${l.splat("shifts[table + k + ${parity + 1}]")};
      </#if>
      <#list 0..<vectors as v>
        <#assign factor = (kind == "")?then(l.mul("slope${parity}", "x${v}"), l.fma("slope${parity}", "x${v}", "shift${parity}"))>
      ${own}${v} = ${l.fma(factor, (parity == 0)?then("upper", "lower") + v, own + v)};
      </#list>
    </#list>
    }
    <@store "LOWER" "lower" vectors/>
    <@store "UPPER" "upper" vectors/>
    <#if step == "synthesize">
      <#list sums as field>
        <@store field "sum${field?index}" vectors/>
      </#list>
    </#if>
  }
  </#list>
  </#list>
</#list>
}

<#--
  Arithmetic on one vector in the Vector kernels, and on one number in the Plain ones.
  A kernel written with these functions serves both.
-->
<#assign vector = Lanes == "Vector">
<#assign V = vector?then(Real + "Vector", real)>

<#macro imports>
<#if vector>
import jdk.incubator.vector.${V};
import jdk.incubator.vector.VectorSpecies;
</#if>
</#macro>

<#macro constants>
<#if vector>
  private static final VectorSpecies<${Real}> SPECIES = ${V}.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
<#else>
  private static final int LANES = 1;
</#if>
</#macro>

<#function load array index>
  <#return vector?then("${V}.fromArray(SPECIES, ${array}, ${index})", "${array}[${index}]")>
</#function>

<#function store value array index>
  <#return vector?then("${value}.intoArray(${array}, ${index})", "${array}[${index}] = ${value}")>
</#function>

<#function splat number>
  <#return vector?then("${V}.broadcast(SPECIES, ${number})", number)>
</#function>

<#function zero>
  <#return vector?then("${V}.zero(SPECIES)", "0")>
</#function>

<#-- Brackets a plain sum that is about to be an operand. -->
<#function term expression>
  <#local outer = expression?replace("\\[.*?\\]|\\(.*\\)", "", "r")>
  <#return outer?matches(".* [-+] .*")?then("(${expression})", expression)>
</#function>

<#function add a b>
  <#return vector?then("${a}.add(${b})", "${a} + ${b}")>
</#function>

<#function sub a b>
  <#return vector?then("${a}.sub(${b})", "${a} - ${term(b)}")>
</#function>

<#function mul a b>
  <#return vector?then("${a}.mul(${b})", "${term(a)} * ${term(b)}")>
</#function>

<#-- a·b + c. The plain kernels also run where Math.fma has no instruction behind it. -->
<#function fma a b c>
  <#return vector?then("${a}.fma(${b}, ${c})", "${mul(a, b)} + ${term(c)}")>
</#function>

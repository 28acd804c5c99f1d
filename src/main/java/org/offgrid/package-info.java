/** Engines, the vectors they hold, and the operator interface that every transform implements. */
@NullMarked
package org.offgrid;

import org.jspecify.annotations.NullMarked;

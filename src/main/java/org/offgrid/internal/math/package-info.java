/** Special functions and extended precision. Not API. */
@NullMarked
package org.offgrid.internal.math;

import org.jspecify.annotations.NullMarked;

/** Iterative solvers over any linear operator. */
@NullMarked
package org.offgrid.solve;

import org.jspecify.annotations.NullMarked;

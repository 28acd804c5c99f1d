/** Smooth functions through scattered data. */
@NullMarked
package org.offgrid.fit;

import org.jspecify.annotations.NullMarked;

/** Validation shared by the public classes. Not API. */
@NullMarked
package org.offgrid.internal.check;

import org.jspecify.annotations.NullMarked;

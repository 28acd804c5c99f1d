/** Progress reports and the exceptions that every transform shares. */
@NullMarked
package org.offgrid.task;

import org.jspecify.annotations.NullMarked;

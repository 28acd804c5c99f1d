/** What {@code offgrid}, its batches and {@code offgrid-spark} must do alike. */
@NullMarked
package org.offgrid.cli.common;

import org.jspecify.annotations.NullMarked;

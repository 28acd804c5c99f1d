/** The made-up problems that {@code offgrid demo} solves. */
@NullMarked
package org.offgrid.cli.demo;

import org.jspecify.annotations.NullMarked;

package org.offgrid.cli.common;

import org.offgrid.io.internal.PlainText;

/** Words a message for standard error, where text from an input must stay text. */
public final class MessageText {
  private static final int MOST_LINES = 200;

  private MessageText() {}

  /**
   * Only the first line names the program. The others are indented, so that none can pose as one.
   */
  public static String of(String program, String message) {
    String[] lines = message.split("\r?\n", MOST_LINES + 1);
    StringBuilder text = new StringBuilder(program + ": " + PlainText.line(lines[0]));
    for (int i = 1; i < lines.length; i++) {
      String line = i < MOST_LINES ? PlainText.line(lines[i]) : "...";
      text.append(System.lineSeparator()).append(line.startsWith("  ") ? "" : "  ").append(line);
    }
    return text.toString();
  }
}

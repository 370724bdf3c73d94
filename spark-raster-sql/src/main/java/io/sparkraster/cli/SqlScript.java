package io.sparkraster.cli;

import io.sparkraster.RasterException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Cuts a script into statements, at the semicolons that stand outside quotes and comments. */
final class SqlScript {
    private static final Pattern GIVES_ROWS =
            Pattern.compile("(?i)\\(|(select|with|values|from|table|show|desc|describe|explain|execute|list)\\b");

    private final String text;
    private int at;

    /** @param text from its first word on */
    record Statement(String text) {
        /** Whether it is run for its result, and not, like SET, for its effect. */
        boolean isQuery() {
            return GIVES_ROWS.matcher(text).lookingAt();
        }
    }

    private SqlScript(String text) {
        this.text = text;
    }

    static List<Statement> split(String script) {
        return new SqlScript(script).statements();
    }

    private List<Statement> statements() {
        List<Statement> statements = new ArrayList<>();
        int start = -1;
        while (at <= text.length()) {
            if (at == text.length() || text.charAt(at) == ';') {
                if (start >= 0) {
                    statements.add(new Statement(text.substring(start, at).strip()));
                }
                start = -1;
                at++;
            } else if (!skipBlank()) {
                start = start < 0 ? at : start;
                skipToken();
            }
        }
        return statements;
    }

    private boolean skipBlank() {
        if (text.startsWith("--", at)) {
            int end = text.indexOf('\n', at);
            at = end < 0 ? text.length() : end;
        } else if (text.startsWith("/*", at)) {
            skipNestedComment();
        } else if (Character.isWhitespace(text.charAt(at))) {
            at++;
        } else {
            return false;
        }
        return true;
    }

    private void skipNestedComment() {
        int depth = 0;
        do {
            if (at >= text.length()) {
                throw new RasterException("A comment that starts with /* is never closed");
            }
            int change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
            depth += change;
            at += change == 0 ? 1 : 2;
        } while (depth > 0);
    }

    /** An open quote runs to the end, and is left for Spark to report. */
    private void skipToken() {
        char quote = text.charAt(at++);
        if (quote != '\'' && quote != '"' && quote != '`') {
            return;
        }
        boolean raw = at >= 2
                && Character.toLowerCase(text.charAt(at - 2)) == 'r'
                && (at == 2 || !Character.isJavaIdentifierPart(text.charAt(at - 3)));
        while (at < text.length() && text.charAt(at) != quote) {
            at += text.charAt(at) == '\\' && quote != '`' && !raw ? 2 : 1;
        }
        at = Math.min(at + 1, text.length());
    }
}

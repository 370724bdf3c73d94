package io.sparkraster.functions.framework;

import io.sparkraster.catalyst.FunctionRegistrar;
import java.io.Serializable;

/** A declared function with what it computes. Made by {@link Declaration}. */
public abstract sealed class SqlFunction implements Serializable permits RowFunction, TableFunction {
    private static final long serialVersionUID = 1L;

    private final Declaration declaration;
    private final String returns;

    SqlFunction(Declaration declaration, String returns) {
        this.declaration = declaration;
        this.returns = returns;
    }

    public final Declaration declaration() {
        return declaration;
    }

    /** The result, in a few words. */
    public final String returns() {
        return returns;
    }

    public final boolean isTableFunction() {
        return this instanceof TableFunction;
    }

    public abstract void register(FunctionRegistrar registrar);

    /** In the layout that Spark demands of its own functions. */
    final FunctionRegistrar.Help help() {
        StringBuilder arguments = new StringBuilder("\n    Arguments:\n");
        for (Parameter parameter : declaration.parameters()) {
            arguments.append("      * %s - %s\n".formatted(parameter.name(), parameter.description()));
        }
        StringBuilder examples = new StringBuilder(System.lineSeparator() + "    Examples:\n");
        for (Declaration.Example example : declaration.examples()) {
            examples.append("      > ")
                    .append(example.query().strip().replace("\n", "\n        "))
                    .append(";\n");
            example.rows().forEach(row -> examples.append("       ").append(row).append('\n'));
        }
        return new FunctionRegistrar.Help(
                declaration.name(),
                SqlFunction.class.getName(),
                "%s - %s Returns: %s.".formatted(declaration.signature(), declaration.summary(), returns),
                declaration.parameters().isEmpty() ? "" : arguments + "  ",
                examples + "  ");
    }
}

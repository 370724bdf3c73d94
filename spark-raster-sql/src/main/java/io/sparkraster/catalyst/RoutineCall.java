package io.sparkraster.catalyst;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/**
 * What the expressions that call a {@link Routine} on each row share. Spark expects a case class: it copies one by
 * passing its product's elements to a public constructor.
 */
public abstract class RoutineCall extends Expression implements Serializable {
    private static final long serialVersionUID = 1L;

    final Routine routine;
    final String label;
    private final Seq<Expression> arguments;
    private transient Routine.@Nullable Evaluator evaluator;

    RoutineCall(Routine routine, String label, Seq<Expression> arguments) {
        this.routine = routine;
        this.label = label;
        this.arguments = arguments;
    }

    /** On the driver, queries that run at once may share an expression. */
    final synchronized @Nullable Object evaluate(InternalRow row) {
        if (evaluator == null) {
            evaluator = routine.evaluator();
        }
        return evaluator.evaluate(values(arguments, row));
    }

    static @Nullable Object[] values(Seq<Expression> arguments, InternalRow row) {
        @Nullable Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = arguments.apply(i).eval(row);
        }
        return values;
    }

    @Override
    public final Seq<Expression> children() {
        return arguments;
    }

    @Override
    public final String prettyName() {
        return routine.name();
    }

    @Override
    public final String sql() {
        return label;
    }

    @Override
    public final scala.collection.Iterator<Object> stringArgs() {
        return arguments.iterator().map(argument -> argument);
    }

    @Override
    public final int productArity() {
        return 3;
    }

    @Override
    public final Object productElement(int index) {
        return List.of(routine, label, arguments).get(index);
    }

    @Override
    public final boolean canEqual(Object other) {
        return other instanceof RoutineCall;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof RoutineCall call && routine.equals(call.routine) && arguments.equals(call.arguments);
    }

    @Override
    public final int hashCode() {
        return Objects.hash(routine, arguments);
    }
}

package io.sparkraster.functions.framework;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.CallArgument;
import io.sparkraster.catalyst.FunctionRegistrar;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** A scalar, generator or aggregate function: one whose arguments come from rows. */
final class RowFunction extends SqlFunction {
    private static final long serialVersionUID = 1L;

    enum Kind {
        SCALAR,
        GENERATOR,
        AGGREGATE
    }

    private final Kind kind;
    private final Declaration.Maker<DataType> type;

    /** Gives a row's result; for an aggregate, a new {@link Aggregator}. */
    private final Declaration.Body<Object> body;

    RowFunction(
            Declaration declaration,
            String returns,
            Kind kind,
            Declaration.Maker<DataType> type,
            Declaration.Body<Object> body) {
        super(declaration, returns);
        this.kind = kind;
        this.type = type;
        this.body = body;
    }

    @Override
    public void register(FunctionRegistrar registrar) {
        switch (kind) {
            case SCALAR -> registrar.scalar(help(), this::bind);
            case GENERATOR -> registrar.generator(help(), this::bind);
            case AGGREGATE -> registrar.aggregate(help(), this::bind);
        }
    }

    @Nullable
    Object apply(Arguments arguments) {
        return body.apply(arguments);
    }

    private FunctionRegistrar.Bound bind(List<CallArgument> given) {
        try {
            Binder binder = new Binder(declaration(), given);
            List<Slot> slots = binder.slots();
            @Nullable Object[] constants = new Object[slots.size()];
            for (int i = 0; i < constants.length; i++) {
                Parameter parameter = slots.get(i).parameter();
                boolean demanded = parameter.is(Parameter.Trait.CONSTANT);
                // Other constants wait for their row: they may be costly, or stand in a branch that is never taken.
                if (demanded || (slots.get(i).fixed() && parameter.type() == ArgumentType.TEXT)) {
                    constants[i] = binder.arguments().get(i).constant();
                }
                if (demanded && parameter.read(constants[i], slots.get(i).field()) == null) {
                    throw new RasterException(
                            "argument '%s' cannot be null, or hold a null".formatted(parameter.name()));
                }
            }
            Arguments known = BoundRoutine.constants(declaration(), slots, constants);
            Declaration.Check check = declaration().check();
            if (check != null) {
                check.run(known);
            }
            return new FunctionRegistrar.Bound(
                    new BoundRoutine(this, slots, constants, type.make(known)), binder.arguments());
        } catch (RasterException e) {
            throw declaration().explain(e);
        }
    }
}

package io.sparkraster.catalyst;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Enumeration;
import scala.collection.IterableOnce;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** A call with any number of rows for each row. They are made one at a time. */
public final class GeneratorCall extends RoutineCall implements Generator, CodegenFallback {
    private static final long serialVersionUID = 1L;

    public GeneratorCall(Routine routine, String label, Seq<Expression> arguments) {
        super(routine, label, arguments);
    }

    @Override
    public StructType elementSchema() {
        return (StructType) routine.resultType();
    }

    @Override
    public DataType dataType() {
        return DataTypes.createArrayType(elementSchema());
    }

    @Override
    public boolean nullable() {
        return false;
    }

    @Override
    @SuppressWarnings("unchecked") // The contract of Routine.
    public IterableOnce<InternalRow> eval(InternalRow row) {
        Iterator<InternalRow> rows = (Iterator<InternalRow>) evaluate(row);
        return CollectionConverters.asScala(rows == null ? Collections.<InternalRow>emptyIterator() : rows);
    }

    @Override
    public ExprCode doGenCode(CodegenContext context, ExprCode result) {
        return CodegenFallback.super.doGenCode(context, result);
    }

    @Override
    public Expression withNewChildrenInternal(IndexedSeq<Expression> arguments) {
        return new GeneratorCall(routine, label, arguments);
    }

    @Override
    public Seq<Enumeration.Value> nodePatterns() {
        return CallArgument.seq(List.of(TreePattern.GENERATOR()));
    }

    /** Scala sets a trait's fields through such a method; {@link #nodePatterns} needs none. */
    @Override
    public void org$apache$spark$sql$catalyst$expressions$Generator$_setter_$nodePatterns_$eq(
            Seq<Enumeration.Value> patterns) {}
}

package io.sparkraster;

import io.sparkraster.gdal.Gdal;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Without GDAL, skips a test or a class and says so; or fails it, where {@code SPARK_RASTER_REQUIRE_GDAL} is 1. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(NeedsGdal.Condition.class)
public @interface NeedsGdal {
    final class Condition implements ExecutionCondition {
        @Override
        public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
            if (Gdal.isAvailable()) {
                return ConditionEvaluationResult.enabled("GDAL is available");
            }
            String test = context.getRequiredTestClass().getSimpleName()
                    + context.getTestMethod()
                            .map(method -> "." + method.getName())
                            .orElse("");
            if ("1".equals(System.getenv("SPARK_RASTER_REQUIRE_GDAL"))) {
                Gdal.require("SPARK_RASTER_REQUIRE_GDAL=1 forbids skipping " + test);
            }
            String reason = "Skipped " + test + ": it needs GDAL (bin/install-gdal)";
            System.err.println(reason);
            return ConditionEvaluationResult.disabled(reason);
        }
    }
}

package dfc.gateway.cli.text;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.service.link.Json;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class OutputTest {
    record Reading(String svId, double shift, double[] wave, List<Double> limits, TimeUnit unit) {}

    @Test
    void jsonHasNullForNumbersThatAreNotFinite() {
        Reading reading = new Reading(
                "a\u009b",
                Double.NaN,
                new double[] {1.5, Double.NaN},
                List.of(Double.POSITIVE_INFINITY),
                TimeUnit.SECONDS);
        assertThat(Json.compact(reading))
                .isEqualTo(
                        "{\"svId\":\"a\\u009B\",\"shift\":null,\"wave\":[1.5,null],\"limits\":[null],\"unit\":\"seconds\"}");
        assertThat(Json.pretty(reading)).contains("\n  \"shift\": null,\n");
    }

    @Test
    void tableAlignsTextLeftAndNumbersRight() {
        Table table =
                new Table("svID", ">Rate", "State").row("BAY1_MU01", 80, "ok").row("B", 14400, "");
        assertThat(table.toString().lines())
                .containsExactly("svID        Rate  State", "BAY1_MU01     80  ok", "B          14400");
    }
}

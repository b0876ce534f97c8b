package dfc.gateway.bench.life;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A few short lives. {@code bench/run life} runs a day of them. */
class LifeTest {
    @Test
    void relayFindsNoFaultAndHadMuchToJudge() {
        Tally total = new Tally();
        for (long seed = 1; seed <= 24; seed++) {
            Life life = new Life(seed, 30, Substation.Role.NO_COMMON_CLOCK);
            Finding finding = life.live();
            assertThat(finding).withFailMessage(() -> life.story(finding)).isNull();
            total.add(life.tally);
        }

        assertThat(total.samples).isGreaterThan(10_000_000);
        assertThat(total.promises).isGreaterThan(10);
        assertThat(total.heldSeconds[Tally.Basis.VOLTAGE.ordinal()]).isGreaterThan(20);
        assertThat(total.heldSeconds[Tally.Basis.ARRIVALS.ordinal()]).isGreaterThan(5);
    }

    @Test
    void commonClockKeepsTheRelayInServiceAndChangesNothingWhileAllClocksAgree() {
        Tally total = new Tally();
        for (long seed = 1; seed <= 24; seed++) {
            Life life = new Life(seed, 30, Lives.role(seed));
            Finding finding = life.live();
            assertThat(finding).withFailMessage(() -> life.story(finding)).isNull();
            total.add(life.tally);
        }

        assertThat(total.alikeFrames).isGreaterThan(1_000_000);
        assertThat(total.common.without[0]).isGreaterThan(50);
        assertThat(total.common.with[0]).isLessThan(total.common.without[0] / 2);
    }
}

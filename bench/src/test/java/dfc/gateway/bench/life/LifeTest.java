package dfc.gateway.bench.life;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        assertThat(total.composedSamples).isGreaterThan(1_000_000);
        assertThat(total.composedOwedSeconds).isGreaterThan(100);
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
        assertThat(total.waits).isZero();
        assertThat(total.common.without[0]).isGreaterThan(50);
        assertThat(total.common.with[0]).isLessThan(total.common.without[0] / 2);
    }

    /** A member is estimated to be 2 µs off and cannot be claimed, while it reports the others' clock. */
    @Test
    void relayDoesNotBlockForAMemberWhoseWordNothingDisproves() {
        Life life = new Life(335, 60, Substation.Role.STATION_EVENTS);
        assertThat(life.live()).isNull();
        assertThat(life.tally.common.otherTimeLives).isZero();
    }

    /** It came 1.2 s before the clock stepped by 6 ms. The relay is blocked three times for 30 ms, and not for the doubt's 2 s. */
    @Test
    void doubtedMemberIsBelievedOnceItsCountHasJumped() {
        Life life = new Life(1103, 60, Substation.Role.STATION_EVENTS);
        assertThat(life.live()).isNull();
        assertThat(life.tally.common.with[0]).isLessThan(0.15);
    }

    /** Rare meetings of events, each of which needs a rule of its own. */
    @ParameterizedTest(name = "{2}")
    @CsvSource({
        "133, 30, a step comes while a voltage is taken from the slower LAN",
        "142, 30, a small step is seen in one member and not in the others",
        "209, 30, only a doubted member still reports the name of the base",
        "325, 30, the base comes near a clock just at a whole second",
        "374, 30, a member whose drift is not known becomes the keeper",
        "391, 30, a member loses its clock just as its frames begin to queue",
        "632, 30, the mains frequency wanders while a member is silent",
        "647, 30, two members leave a queue together",
        "657, 30, the base steps just as the last member names the new clock",
        "753, 30, the only member that has shown a step falls silent",
        "808, 30, a late frame comes with the start of a fault",
        "965, 30, the clock steps back while a member is doubted",
        "310, 60, the only keeper steps while the rate of another member is being learned",
        "111, 60, a unit that is no member slides as the members do",
        "95, 60, a member comes just as the keepers take another clock",
        "115, 60, a unit restarts onto a clock that has stepped",
        "135, 60, a queue hides a step that the others have shown",
        "142, 60, the small steps of all members but one go unseen",
        "227, 60, a member returns to a clock that has made a small step unseen",
        "353, 60, a voltage reference steps unseen while the arrivals are blind",
        "445, 60, other traffic holds up both frames after a step",
        "513, 60, a keeper is doubted while it alone has stepped",
        "514, 60, units lose their clock while the gateway stalls",
        "685, 60, the clock steps back while one of two members is doubted",
        "675, 60, a member that nothing could check reports that it has lost its clock",
        "1018, 60, the host steps just as a unit names another clock"
    })
    void commonClockHolds(long seed, double seconds, String meeting) {
        Life life = new Life(seed, seconds, Lives.role(seed));
        Finding finding = life.live();
        assertThat(finding)
                .withFailMessage(() -> meeting + ": " + life.story(finding))
                .isNull();
    }

    /** A source that is no member steps with the station's clock, and then the base takes another name in the middle of a slot. */
    @Test
    void sumIsHeldAgainstItsSourcesUnderEachClockByItself() {
        Life life = new Life(133, 60, Substation.Role.STATION_EVENTS);
        Finding finding = life.live();

        assertThat(finding).withFailMessage(() -> life.story(finding)).isNull();
    }

    @ParameterizedTest
    @ValueSource(longs = {112, 133})
    void composedStreamTakesTheClockOnWhichAllItsPartsCanBeHad(long seed) {
        Life life = new Life(seed, 30, Substation.Role.NO_COMMON_CLOCK);
        Finding finding = life.live();

        assertThat(finding).withFailMessage(() -> life.story(finding)).isNull();
    }
}

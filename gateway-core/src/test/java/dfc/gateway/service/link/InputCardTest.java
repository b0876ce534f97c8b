package dfc.gateway.service.link;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.sv.port.Card;
import org.junit.jupiter.api.Test;

class InputCardTest {
    private static InputCard card(String driver, long delayNanos, Card.Stamps stamps) {
        return InputCard.of("eth1", new Card(driver, 1000, delayNanos, false, stamps, "ethtool -C eth1 rx-usecs 0"));
    }

    @Test
    void moderationCountsOnlyForSoftwareStampsAndComesWithItsCure() {
        assertThat(card("igb", 50_000, Card.Stamps.NOT_ENABLED).path()).isEqualTo(new InputPath(1000, 50_000));
        assertThat(card("igb", 50_000, Card.Stamps.NOT_ENABLED).advice()).endsWith("ethtool -C eth1 rx-usecs 0");
        assertThat(card("igb", 50_000, Card.Stamps.HARDWARE).path()).isEqualTo(new InputPath(1000, 0));
    }

    @Test
    void driverThatDoesNotSayIsTakenToHoldFramesBackUnlessItHasNoInterrupts() {
        assertThat(card("r8152", Card.UNKNOWN_DELAY, Card.Stamps.NOT_SUPPORTED).hinders())
                .isTrue();
        assertThat(card("veth", Card.UNKNOWN_DELAY, Card.Stamps.NOT_SUPPORTED).hinders())
                .isFalse();
    }
}

package dfc.gateway.service.frames;

import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.BackendStatus;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.ConfigurationException;
import dfc.gateway.service.link.Answers;
import dfc.gateway.service.link.InputCard;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.link.ServiceStatus.Health;
import dfc.gateway.service.link.ServiceStatus.Lan;
import dfc.gateway.sv.host.Host;
import dfc.gateway.sv.host.HostClock;
import dfc.gateway.sv.port.LivePort;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.event.Level;

/**
 * All that is done for the frame loop in its own process, off its thread: its health, the card, the host's clock and
 * reloads. A round in which nothing has changed makes no garbage, except that it asks the card now and then.
 */
final class Supervisor {
    static final long ROUND_MILLIS = 250;

    private static final int ROUNDS_PER_CARD = 40;
    /** The JVM keeps what the warm-up's compilations used for up to ten seconds. */
    private static final int TRIM_ROUND = 48;

    private static final int STUCK_ROUNDS = 4;

    final Answers answers;
    final GatewayFigures figures;
    final Readings readings;
    private final String version;
    private final FrameLoop loop;
    private final Interfaces interfaces;
    private final Backend backend;
    private final Logger log;

    private final HostClock clock = new HostClock();
    // By input.
    private final long[] frames = new long[2];
    private final int[] silentRounds = new int[2];

    /** It fell silent while the other did not, and has brought nothing since. */
    private final boolean[] deaf = new boolean[2];

    private Configuration configuration;
    private long rounds;
    private long cycles;
    private int stillRounds;
    private boolean errorLogged;
    private boolean ownErrorLogged;
    private boolean kernelSynchronised = true;
    private boolean ready;
    private int condition = -1;
    private @Nullable InputCard card;
    private BackendStatus shownBackend = BackendStatus.SOFTWARE;

    Supervisor(String version, Configuration configuration, FrameLoop loop, Backend backend, Logger log) {
        this.log = log;
        this.version = version;
        this.configuration = configuration;
        this.loop = loop;
        this.interfaces = loop.interfaces;
        this.backend = backend;
        this.figures = loop.figures;
        this.readings = new Readings(interfaces, backend, figures);
        this.answers = new Answers(loop.pipeline(), loop.latency);
        publish();
    }

    /** Nothing that goes wrong here may stop the frames. */
    void round() {
        try {
            review();
        } catch (RuntimeException | Error e) {
            survive(e);
        }
    }

    private void survive(Throwable fault) {
        figures.internalError();
        condition = -1; // The status may be out of date, so the next round publishes it.
        if (!ownErrorLogged) {
            ownErrorLogged = true;
            log.error("internal error in supervision; further ones are only counted", fault);
        }
    }

    private void review() {
        long before = cycles;
        cycles = loop.cycles();
        stillRounds = cycles != before ? 0 : stillRounds + 1;
        loop.pipeline().ownAddress(interfaces.address() == 0 ? -1 : interfaces.address());
        if (configuration.pipeline().clock() == ClockSource.HOST) {
            askKernel();
        }
        if (rounds++ % ROUNDS_PER_CARD == 0) {
            askCard();
        }
        if (rounds == TRIM_ROUND && Host.isLinux()) {
            Host.trimMemory();
        }
        if (!errorLogged && loop.lastError() != null) {
            errorLogged = true;
            log.error("internal error on a frame; further ones are only counted", loop.lastError());
        }
        int now = condition();
        BackendStatus computing = backend.status();
        if (now != condition
                || !computing.active().equals(shownBackend.active())
                || !computing.reason().equals(shownBackend.reason())) {
            condition = now;
            publish();
        }
    }

    /** All that the health rests on, as bits. */
    private int condition() {
        int bits = stillRounds >= STUCK_ROUNDS ? 1 : 0;
        for (int lan = 0; lan < interfaces.inputs.size(); lan++) {
            long before = frames[lan];
            frames[lan] = loop.frames.getOpaque(lan);
            silentRounds[lan] = frames[lan] != before ? 0 : Math.min(STUCK_ROUNDS, silentRounds[lan] + 1);
        }
        for (int lan = 0; lan < interfaces.inputs.size(); lan++) {
            deaf[lan] = silentRounds[lan] == STUCK_ROUNDS && (deaf[lan] || silentRounds[1 - lan] == 0);
            bits = 4 * bits + (interfaces.inputs.get(lan).up() ? 2 : 0) + (deaf[lan] ? 1 : 0);
        }
        for (int lan = 0; lan < interfaces.outputs.size(); lan++) {
            bits = 2 * bits + (interfaces.outputs.get(lan).up() ? 1 : 0);
        }
        return bits;
    }

    /** The frame loop has been let go. */
    void ready() {
        ready = true;
        stillRounds = 0;
        readings.start();
        publish();
    }

    /** Of two cards, the worse counts. */
    private void askCard() {
        InputCard now = interfaces.inputs.stream()
                .map(input -> InputCard.of(input.name(), input.card()))
                .max(Comparator.comparingDouble(InputCard::interruptDelaySeconds))
                .orElseThrow();
        if (!now.equals(card)) {
            card = now;
            loop.pipeline().card(now.path());
            log.atLevel(now.hinders() ? Level.WARN : Level.INFO).log("{}", now.advice());
            publish();
        }
    }

    private void askKernel() {
        Optional<String> trouble = clock.trouble();
        if (trouble.isEmpty() && !kernelSynchronised) {
            log.info("the kernel calls the host's clock synchronised");
        } else if (trouble.isPresent() && kernelSynchronised) {
            log.warn("the host's clock is {}, so it is not used; check ptp4l, and phc2sys or chrony", trouble.get());
        }
        kernelSynchronised = trouble.isEmpty();
        loop.pipeline().kernelSynchronised(kernelSynchronised);
    }

    void reload(Supplier<Configuration> source) {
        String refusal;
        try {
            Configuration other = source.get();
            refusal = refusal(other);
            if (refusal == null) {
                if (other.pipeline().clock() == ClockSource.HOST) {
                    askKernel();
                }
                loop.reload(other.pipeline());
                configuration = other;
            }
        } catch (ConfigurationException e) {
            refusal = e.getMessage();
        } catch (RuntimeException | Error e) {
            figures.internalError();
            refusal = "internal error: " + e;
        }
        boolean failed = refusal != null;
        try {
            publish();
        } catch (RuntimeException | Error e) {
            survive(e);
        }
        figures.set(GatewayFigure.RELOAD_REFUSED, failed ? 1 : 0);
        figures.count(failed ? GatewayFigure.RELOADS_FAILED : GatewayFigure.RELOADS_SUCCEEDED);
        if (failed) {
            log.error("not reloaded, so the old configuration stays in force: {}", refusal);
        } else {
            log.info("the configuration is reloaded");
        }
    }

    /** Why the other configuration cannot be taken up, or null. */
    private @Nullable String refusal(Configuration other) {
        String key = configuration.needsRestartFor(other);
        if (key != null) {
            return "a change of " + key + " takes a restart";
        }
        return loop.pipeline().status().streams().stream()
                .filter(stream -> stream.state() != StreamState.LOST && !stream.simulated())
                .map(StreamStatus::svId)
                .filter(svId -> other.pipeline().givesAway(svId)
                        && !configuration.pipeline().givesAway(svId))
                .map(svId -> "publish-as takes the svID " + svId + ", under which a stream is arriving; choose another")
                .findFirst()
                .orElse(null);
    }

    private void publish() {
        List<Lan> lans = new ArrayList<>();
        for (int lan = 0; lan < 2 && interfaces.inputs.size() > 1; lan++) {
            lans.add(lan(lan, "input", interfaces.inputs.get(lan), deaf[lan]));
        }
        for (int lan = 0; lan < 2 && interfaces.outputs.size() > 1; lan++) {
            lans.add(lan(lan, "output", interfaces.outputs.get(lan), false));
        }
        ServiceStatus.Ports ports = new ServiceStatus.Ports(
                Interfaces.names(interfaces.inputs),
                Interfaces.anyUp(interfaces.inputs),
                Interfaces.names(interfaces.outputs),
                Interfaces.anyUp(interfaces.outputs));
        shownBackend = backend.status();
        answers.describe(
                new ServiceStatus.Facts(version, health(), ports, ServiceStatus.Backend.of(shownBackend), card, lans),
                configuration.pipeline());
    }

    private static Lan lan(int number, String role, LivePort port, boolean deaf) {
        return new Lan(number == 0 ? "A" : "B", role, port.name(), port.up(), port.up() && !deaf);
    }

    private Health health() {
        if (!ready) {
            return Health.WARMING_UP;
        }
        if (stillRounds >= STUCK_ROUNDS) {
            return Health.failing("the frame loop is stuck");
        }
        if (!Interfaces.anyUp(interfaces.inputs)) {
            return Health.failing("input " + Interfaces.names(interfaces.inputs) + " is down");
        }
        return Interfaces.anyUp(interfaces.outputs)
                ? Health.OK
                : Health.failing("output " + Interfaces.names(interfaces.outputs) + " is down");
    }
}

package dfc.gateway.cli.command;

import dfc.gateway.cli.text.Quantity;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.sv.codec.SvFrame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The flags that describe simulated units. As with tshark's {@code -i}, those before the first {@code --unit} hold for
 * all units, and those after one for that unit.
 */
@SuppressWarnings("UnusedVariable") // read through the spec, which knows their order
final class UnitOptions {
    private static final Set<Integer> SIXTY_HERTZ_RATES = Set.of(4800, 5760, 15_360);
    private static final double SWITCH_JITTER_SECONDS = 3e-6;
    private static final double LONGEST_DELAY_SECONDS = Limits.DELAY_NANOS / 1e9;

    private record Flag(String name, String text) {}

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--units", paramLabel = "N", description = "Simulate MU01 to MU<N>; one if no unit is named.")
    private int count;

    @Option(names = "--unit", paramLabel = "SVID", description = "The flags that follow are for this unit alone.")
    private List<String> unit;

    @Option(names = "--rate", paramLabel = "HZ[/ASDUS]", description = "As in 4800/2 (default 4000/1).")
    private List<String> rate;

    @Option(names = "--channels", paramLabel = "N", description = "IA IB IC IN VA VB VC VN, and so on (default 8).")
    private List<String> channels;

    @Option(names = "--mains", paramLabel = "HZ", description = "The actual frequency (default 50 or 60, by the rate).")
    private List<String> mains;

    @Option(names = "--mains-wander", paramLabel = "HZ", description = "The frequency swings by this much, as in 0.05.")
    private List<String> mainsWander;

    @Option(
            names = "--load-swing",
            paramLabel = "SHARE",
            description = "The load rises by this much and falls back, as in 20%%.")
    private List<String> loadSwing;

    @Option(names = "--busbar", paramLabel = "N", description = "Units on one busbar see the same voltage (default 0).")
    private List<String> busbar;

    @Option(
            names = "--behind-line",
            paramLabel = "TERMS",
            description = "At a line's far end, as in r=3.6ohm,x=24ohm,b=170uS.")
    private List<String> behindLine;

    @Option(names = "--harmonic", paramLabel = "N=SHARE", description = "As in 5=4%%. Repeat it for more.")
    private List<String> harmonic;

    @Option(names = "--noise", paramLabel = "SHARE", description = "Of each channel's peak, as in 0.1%%.")
    private List<String> noise;

    @Option(names = "--delay", paramLabel = "TIME", description = "By how much the waveform lags.")
    private List<String> delay;

    @Option(names = "--channel-delay", paramLabel = "N=TIME", description = "On top of --delay, as in 0=31us.")
    private List<String> channelDelay;

    @Option(names = "--gain", paramLabel = "N=FACTOR", description = "Scale a channel: 3=0 is dead, 0=-1 inverted.")
    private List<String> gain;

    @Option(names = "--latency", paramLabel = "TIME", description = "From sampling to arrival (default 1ms).")
    private List<String> latency;

    @Option(names = "--jitter", paramLabel = "TIME", description = "Mean wait in a switch (default 3us); 0 for none.")
    private List<String> jitter;

    @Option(
            names = "--with",
            paramLabel = "FEATURE",
            description = "optional-fields, rated-delay (in channel 0), no-vlan, local-clock or paper-signal.")
    private List<String> with;

    @Option(
            names = "--fault",
            paramLabel = "NAME[:TERMS]",
            description = "One of the faults below. Repeat it for more.")
    private List<String> fault;

    @Option(
            names = "--station",
            paramLabel = "NAME[:TERMS]",
            description = "An event of the station's clock, which reaches all units. Repeat it for more.")
    private List<String> station;

    /** Every flag that takes a list, in the order of the command line. */
    private List<Flag> flags() {
        Map<String, Iterator<String>> values = new HashMap<>();
        return command.commandLine().getParseResult().matchedOptions().stream()
                .filter(OptionSpec::isMultiValue)
                .map(option -> new Flag(
                        option.longestName(),
                        values.computeIfAbsent(
                                        option.longestName(),
                                        any -> option.stringValues().iterator())
                                .next()))
                .toList();
    }

    List<MergingUnit> units(long seed) {
        List<Flag> common = new ArrayList<>();
        Map<String, List<Flag>> named = new LinkedHashMap<>();
        List<Flag> current = common;
        for (Flag flag : flags()) {
            if (flag.name.equals("--unit")) {
                current = named.computeIfAbsent(flag.text, any -> new ArrayList<>());
            } else {
                current.add(flag);
            }
        }
        if (count < 0 || count + named.size() > Limits.STREAMS) {
            throw new UsageException("--units " + count + " is out of range; the limits are 1 and " + Limits.STREAMS);
        }
        Map<String, List<Flag>> all = new LinkedHashMap<>();
        for (int number = 1; number <= (count == 0 && named.isEmpty() ? 1 : count); number++) {
            all.put(String.format(Locale.ROOT, "MU%02d", number), List.of());
        }
        all.putAll(named);
        List<MergingUnit> units = new ArrayList<>();
        all.forEach((svId, own) -> {
            if (svId.chars().anyMatch(character -> character > 0xFF)) {
                throw new UsageException("--unit \"" + svId + "\" holds a character that no frame can carry");
            }
            List<Flag> flags = Stream.concat(common.stream(), own.stream()).toList();
            long unitSeed = seed + units.size();
            Supplier<MergingUnit> healthy = () -> healthy(svId, flags, unitSeed);
            MergingUnit unit = healthy.get();
            units.add(unit);
            flags.stream()
                    .filter(flag -> flag.name.equals("--fault"))
                    .forEach(flag -> reading(flag, () -> units.addAll(NamedFault.apply(flag.text, unit, healthy))));
        });
        SplittableRandom random = new SplittableRandom(seed);
        flags().stream()
                .filter(flag -> flag.name.equals("--station"))
                .forEach(flag -> reading(flag, () -> StationEvent.apply(flag.text, units, random)));
        return units;
    }

    private static MergingUnit healthy(String svId, List<Flag> flags, long seed) {
        MergingUnit unit = MergingUnit.named(svId).jitter(SWITCH_JITTER_SECONDS);
        flags.forEach(flag -> reading(flag, () -> describe(unit, flag, seed)));
        if (flags.stream().noneMatch(flag -> flag.name.equals("--mains"))) {
            unit.mains(SIXTY_HERTZ_RATES.contains(unit.rate()) ? 60 : 50);
        }
        // Only now is it known which channels there are.
        flags.forEach(flag -> reading(flag, () -> describeChannel(unit, flag)));
        return unit;
    }

    private static void describe(MergingUnit unit, Flag flag, long seed) {
        String text = flag.text;
        switch (flag.name) {
            case "--rate" -> {
                String[] parts = text.split("/", 2);
                unit.rate(
                        FaultParameters.integer(parts[0], Limits.LOWEST_RATE, Limits.HIGHEST_RATE),
                        parts.length == 1 ? 1 : FaultParameters.integer(parts[1], 1, SvFrame.MAX_ASDUS));
            }
            case "--channels" -> unit.channels(FaultParameters.integer(text, 1, Limits.CHANNELS));
            case "--mains" -> unit.mains(FaultParameters.number(text, 10, 500));
            case "--mains-wander" -> unit.site().wander(FaultParameters.number(text, 0, 5));
            case "--load-swing" -> unit.site().loadSwing(FaultParameters.share(text, 1000));
            case "--busbar" -> unit.site().busbar(FaultParameters.integer(text, 0, 16));
            case "--behind-line" -> {
                FaultParameters terms = new FaultParameters("r=3.6ohm,x=24ohm,b=170uS", text);
                unit.site()
                        .behindLine(
                                Quantity.OHMS.parse(terms.get("r")),
                                Quantity.OHMS.parse(terms.get("x")),
                                Quantity.SIEMENS.parse(terms.get("b")));
            }
            case "--harmonic" ->
                unit.harmonic(
                        FaultParameters.integer(FaultParameters.key(text), 2, 100),
                        FaultParameters.share(FaultParameters.value(text), 100));
            case "--noise" -> unit.noise(FaultParameters.share(text, 100));
            case "--delay" -> unit.delay(FaultParameters.seconds(text, -LONGEST_DELAY_SECONDS, LONGEST_DELAY_SECONDS));
            case "--latency" -> unit.latency(FaultParameters.seconds(text, 0, LONGEST_DELAY_SECONDS));
            case "--jitter" -> unit.jitter(FaultParameters.seconds(text, 0, LONGEST_DELAY_SECONDS));
            case "--with" -> feature(unit, text, seed);
            default -> {}
        }
    }

    private static void feature(MergingUnit unit, String feature, long seed) {
        switch (feature) {
            case "optional-fields" -> unit.optionalFields();
            case "rated-delay" -> unit.ratedDelayChannel();
            case "no-vlan" -> unit.vlanTci(-1);
            case "local-clock" -> unit.smpSynch(1);
            case "paper-signal" -> unit.paperSignal(seed);
            default ->
                throw new IllegalArgumentException('"' + feature
                        + "\" is not known; write optional-fields, rated-delay, no-vlan, local-clock or paper-signal");
        }
    }

    private static void describeChannel(MergingUnit unit, Flag flag) {
        if (flag.name.equals("--channel-delay")) {
            unit.channelDelay(
                    channel(unit, flag),
                    FaultParameters.seconds(
                            FaultParameters.value(flag.text), -LONGEST_DELAY_SECONDS, LONGEST_DELAY_SECONDS));
        } else if (flag.name.equals("--gain")) {
            unit.gain(channel(unit, flag), FaultParameters.number(FaultParameters.value(flag.text), -10_000, 10_000));
        }
    }

    private static int channel(MergingUnit unit, Flag flag) {
        return FaultParameters.integer(FaultParameters.key(flag.text), 0, unit.channels() - 1);
    }

    private static void reading(Flag flag, Runnable reader) {
        try {
            reader.run();
        } catch (IllegalArgumentException e) {
            throw new UsageException(flag.name + " " + e.getMessage());
        }
    }
}

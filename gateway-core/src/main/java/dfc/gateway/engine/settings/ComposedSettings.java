package dfc.gateway.engine.settings;

import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.SvEncoder;
import io.netty.buffer.ByteBuf;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Objects;

/**
 * One stream that is made of other streams' channels.
 *
 * @param as with every field stated
 * @param publication its rate, ASDUs, confRev, datSet, invalid code, and the scales of its own channels
 * @param gmIdentity whether its frames have that field
 * @param parts their channels follow one another in the dataset
 */
@RecordBuilder
public record ComposedSettings(
        Identity as,
        Publication publication,
        boolean gmIdentity,
        List<String> channelNames,
        long relayWaitNanos,
        List<Part> parts)
        implements ComposedSettingsBuilder.With {
    /** A unit's latency is taken to be this, unless it is stated or measured. */
    public static final long ASSUMED_LATENCY_NANOS = 1_000_000;

    /** With the APPID, the source address where the gateway has no interface to take one from. It is locally administered. */
    private static final long FILE_SOURCE = 0x02_DF_C0_00_00_00L;

    /** The sum of its terms. A plain part has one term. */
    public record Part(List<Term> terms) {
        public int width() {
            return terms.get(0).sources().get(0).channels().size();
        }

        public List<Source> sources() {
            return terms.stream().flatMap(term -> term.sources().stream()).toList();
        }
    }

    /** The first of its sources that is fit for use. A plain term has one source. */
    public record Term(List<Source> sources, long returnAfterNanos) {}

    /** Channels of a stream, whose counts are multiplied by {@code times}. {@link StreamSettings} explains {@code assumesLight}. */
    public record Source(String svId, List<Integer> channels, double times, boolean assumesLight) {
        public Source(String svId, List<Integer> channels, double times) {
            this(svId, channels, times, false);
        }
    }

    public String svId() {
        return Objects.requireNonNull(as.svId());
    }

    public int channels() {
        return parts.stream().mapToInt(Part::width).sum();
    }

    /** Every mention of a stream, in the order of the file. */
    public List<Source> sources() {
        return parts.stream().flatMap(part -> part.sources().stream()).toList();
    }

    /** A frame of it, with zeros for all that changes. */
    public ByteBuf blankFrame() {
        int appId = Objects.requireNonNull(as.appId());
        SvEncoder encoder = new SvEncoder(svId())
                .appId(appId)
                .destination(Objects.requireNonNull(as.destination()))
                .source(FILE_SOURCE | appId)
                .vlanTci(Ethernet.vlanTci(
                        Objects.requireNonNull(as.vlanPriority()), Objects.requireNonNull(as.vlanId())))
                .confRev(publication.confRev())
                .asdus(publication.asdus())
                .channels(channels());
        if (publication.datSet() != null) {
            encoder.datSet(publication.datSet());
        }
        return (gmIdentity ? encoder.gmIdentity(0) : encoder).encode();
    }
}

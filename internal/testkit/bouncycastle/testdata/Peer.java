import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.pkcs.Attribute;
import org.bouncycastle.asn1.pkcs.ContentInfo;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.SignedData;
import org.bouncycastle.asn1.pkcs.SignerInfo;
import org.bouncycastle.asn1.ua.DSTU4145NamedCurves;
import org.bouncycastle.asn1.ua.DSTU4145Params;
import org.bouncycastle.asn1.ua.DSTU4145PointEncoder;
import org.bouncycastle.asn1.x509.Certificate;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.DSTU7564Digest;
import org.bouncycastle.crypto.digests.GOST3411Digest;
import org.bouncycastle.crypto.generators.DSTU4145KeyPairGenerator;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECKeyGenerationParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.DSTU4145Signer;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.util.Arrays;
import org.bouncycastle.util.BigIntegers;

/**
 * Answers each line of input with one line, using Bouncy Castle. Bytes are hex, in the order
 * certificates carry them. CURVE is the last arc of the curve's OID.
 *
 * <pre>
 * version
 * sign CURVE DIGEST                        a new key and its signature
 * parse CURVE KEY                          true or false
 * verify CURVE KEY DIGEST SIGNATURE        true or false; the key is parsed on every run
 * verify-kept CURVE KEY DIGEST SIGNATURE   the same, with the key and its tables kept
 * envelope ISSUER TIME_STAMPER ENVELOPE    true or false; the first two are certificates
 * gost34311 DKE DATA                       the digest
 * kupyna BITS DATA                         the digest
 * queue REQUEST                            answers REQUEST and keeps it for timing
 * time NANOSECONDS                         repeats the queue for that much CPU time: runs, nanoseconds
 * clear                                    empties the queue
 * </pre>
 */
public class Peer {
    static final HexFormat HEX = HexFormat.of();
    static final Map<String, ECDomainParameters> CURVES = new HashMap<>();
    static final Map<String, ECPublicKeyParameters> KEPT_KEYS = new HashMap<>();
    static final Map<String, Party> KEPT_PARTIES = new HashMap<>();
    static final Digest GOST = gost34311(DSTU4145Params.getDefaultDKE());
    static final List<Callable<Object>> QUEUE = new ArrayList<>();
    static volatile Object sink; // keeps the compiler from dropping timed work

    public static void main(String[] args) throws Exception {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        for (String line; (line = in.readLine()) != null; ) {
            Object answer = prepare(List.of(line.split(" ", -1))).call();
            System.out.println(answer instanceof byte[] bytes ? HEX.formatHex(bytes) : answer);
        }
    }

    /** Decodes a request, so that timing covers only the work itself. */
    static Callable<Object> prepare(List<String> words) throws Exception {
        switch (words.get(0)) {
            case "version":
                return () -> new BouncyCastleProvider().getInfo() + ", Java " + Runtime.version().feature();
            case "sign":
                return () -> sign(curve(words.get(1)), HEX.parseHex(words.get(2)));
            case "parse":
                return () -> isKey(curve(words.get(1)), HEX.parseHex(words.get(2)));
            case "verify", "verify-kept": {
                ECDomainParameters curve = curve(words.get(1));
                byte[] key = HEX.parseHex(words.get(2)), digest = HEX.parseHex(words.get(3)), signature = HEX.parseHex(words.get(4));
                if (words.get(0).equals("verify")) {
                    return () -> verify(parseKey(curve, key), digest, signature);
                }
                ECPublicKeyParameters kept = KEPT_KEYS.computeIfAbsent(words.get(2), hex -> parseKey(curve, key));
                return () -> verify(kept, digest, signature);
            }
            case "gost34311", "kupyna": {
                Digest digest = words.get(0).equals("kupyna")
                    ? new DSTU7564Digest(Integer.parseInt(words.get(1)))
                    : gost34311(HEX.parseHex(words.get(1)));
                byte[] data = HEX.parseHex(words.get(2));
                return () -> hash(digest, data);
            }
            case "envelope": {
                Envelopes envelopes = new Envelopes(Party.kept(words.get(1)), Party.kept(words.get(2)));
                byte[] envelope = HEX.parseHex(words.get(3));
                return () -> envelopes.accept(envelope);
            }
            case "queue": {
                Callable<Object> job = prepare(words.subList(1, words.size()));
                QUEUE.add(job);
                return job;
            }
            case "time":
                return () -> time(Long.parseLong(words.get(1)));
            case "clear":
                QUEUE.clear();
                return () -> "cleared";
            default:
                throw new IllegalArgumentException("unknown request " + words.get(0));
        }
    }

    static String time(long budget) throws Exception {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long start = clock.getCurrentThreadCpuTime(), runs = 0, spent;
        do {
            for (Callable<Object> job : QUEUE) {
                sink = job.call();
                runs++;
            }
            spent = clock.getCurrentThreadCpuTime() - start;
        } while (spent < budget);
        return runs + " " + spent;
    }

    /** One object for each curve, because Bouncy Castle keeps the base point's tables in it. */
    static ECDomainParameters curve(String arc) {
        return CURVES.computeIfAbsent(arc,
            a -> DSTU4145NamedCurves.getByOID(new ASN1ObjectIdentifier("1.2.804.2.1.1.1.1.3.1.1.2." + a)));
    }

    static ECPublicKeyParameters parseKey(ECDomainParameters curve, byte[] key) {
        return new ECPublicKeyParameters(DSTU4145PointEncoder.decodePoint(curve.getCurve(), Arrays.reverse(key)), curve);
    }

    static boolean isKey(ECDomainParameters curve, byte[] key) {
        try {
            parseKey(curve, key);
            return true;
        } catch (IllegalArgumentException refused) {
            return false;
        }
    }

    static String sign(ECDomainParameters curve, byte[] digest) {
        DSTU4145KeyPairGenerator generator = new DSTU4145KeyPairGenerator();
        generator.init(new ECKeyGenerationParameters(curve, new SecureRandom()));
        AsymmetricCipherKeyPair pair = generator.generateKeyPair();
        DSTU4145Signer signer = new DSTU4145Signer();
        signer.init(true, pair.getPrivate());
        BigInteger[] rs = signer.generateSignature(digest);

        int half = BigIntegers.getUnsignedByteLength(curve.getN());
        byte[] signature = Arrays.concatenate(BigIntegers.asUnsignedByteArray(half, rs[1]), BigIntegers.asUnsignedByteArray(half, rs[0]));
        byte[] key = DSTU4145PointEncoder.encodePoint(((ECPublicKeyParameters) pair.getPublic()).getQ());
        return HEX.formatHex(Arrays.reverse(key)) + " " + HEX.formatHex(Arrays.reverse(signature));
    }

    static boolean verify(ECPublicKeyParameters key, byte[] digest, byte[] signature) {
        byte[] sThenR = Arrays.reverse(signature);
        int half = signature.length / 2;
        DSTU4145Signer signer = new DSTU4145Signer();
        signer.init(false, key);
        return signer.verifySignature(digest, new BigInteger(1, sThenR, half, half), new BigInteger(1, sThenR, 0, half));
    }

    static Digest gost34311(byte[] dke) {
        byte[] nibbles = new byte[2 * dke.length];
        for (int i = 0; i < dke.length; i++) {
            nibbles[2 * i] = (byte) (dke[i] >> 4 & 15);
            nibbles[2 * i + 1] = (byte) (dke[i] & 15);
        }
        return new GOST3411Digest(nibbles);
    }

    static byte[] hash(Digest digest, byte[] data) {
        byte[] out = new byte[digest.getDigestSize()];
        digest.update(data, 0, data.length);
        digest.doFinal(out, 0);
        return out;
    }

    /** The holder of a certificate with a key on m=257. */
    record Party(ECPublicKeyParameters key, byte[] certificate) {
        static Party of(Certificate certificate) throws Exception {
            byte[] key = octets(certificate.getSubjectPublicKeyInfo().parsePublicKey());
            return new Party(parseKey(curve("6"), key), certificate.getEncoded());
        }

        static Party kept(String hex) throws Exception {
            if (!KEPT_PARTIES.containsKey(hex)) {
                KEPT_PARTIES.put(hex, of(Certificate.getInstance(HEX.parseHex(hex))));
            }
            return KEPT_PARTIES.get(hex);
        }

        boolean signed(SignerInfo info, byte[] contentDigest) throws Exception {
            ASN1Set attributes = info.getAuthenticatedAttributes();
            ASN1Encodable certificateIds = member(attribute(attributes, PKCSObjectIdentifiers.id_aa_signingCertificateV2), 0);
            byte[] certificateDigest = octets(member(member(certificateIds, 0), 1));
            return Arrays.areEqual(contentDigest, octets(attribute(attributes, PKCSObjectIdentifiers.pkcs_9_at_messageDigest)))
                && Arrays.areEqual(certificateDigest, hash(GOST, certificate))
                && verify(key, hash(GOST, attributes.getEncoded()), info.getEncryptedDigest().getOctets());
        }
    }

    /**
     * Checks the digests and signatures of an envelope with one signer and both time-stamps.
     * It leaves out the rules on paths, dates and key usage, which ours also applies.
     */
    record Envelopes(Party issuer, Party timeStamper) {
        boolean accept(byte[] envelope) throws Exception {
            SignedData data = signedData(envelope);
            SignerInfo info = onlySigner(data);
            Certificate certificate = Certificate.getInstance(data.getCertificates().getObjectAt(0));
            byte[] digest = hash(GOST, octets(data.getContentInfo().getContent()));
            return Party.of(certificate).signed(info, digest)
                && verify(issuer.key, hash(GOST, certificate.getTBSCertificate().getEncoded()), octets(certificate.getSignature().getOctets()))
                && stamps(attribute(info.getAuthenticatedAttributes(), PKCSObjectIdentifiers.id_aa_ets_contentTimestamp), digest)
                && stamps(attribute(info.getUnauthenticatedAttributes(), PKCSObjectIdentifiers.id_aa_signatureTimeStampToken),
                    hash(GOST, info.getEncryptedDigest().getOctets()));
        }

        boolean stamps(ASN1Encodable token, byte[] digest) throws Exception {
            SignedData data = signedData(token);
            byte[] statement = octets(data.getContentInfo().getContent());
            byte[] imprint = octets(member(member(statement, 2), 1));
            return Arrays.areEqual(imprint, digest) && timeStamper.signed(onlySigner(data), hash(GOST, statement));
        }
    }

    static SignedData signedData(Object encoded) {
        return SignedData.getInstance(ContentInfo.getInstance(encoded).getContent());
    }

    static SignerInfo onlySigner(SignedData data) {
        return SignerInfo.getInstance(data.getSignerInfos().getObjectAt(0));
    }

    static ASN1Encodable member(Object sequence, int index) {
        return ASN1Sequence.getInstance(sequence).getObjectAt(index);
    }

    static byte[] octets(Object encoded) {
        return ASN1OctetString.getInstance(encoded).getOctets();
    }

    static ASN1Encodable attribute(ASN1Set attributes, ASN1ObjectIdentifier type) {
        for (ASN1Encodable encoded : attributes) {
            Attribute attribute = Attribute.getInstance(encoded);
            if (attribute.getAttrType().equals(type)) {
                return attribute.getAttrValues().getObjectAt(0);
            }
        }
        throw new IllegalArgumentException("no attribute " + type);
    }
}

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.cms.AttributeTable;
import org.bouncycastle.asn1.cms.ContentInfo;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.ua.DSTU4145Params;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.cert.X509CRLHolder;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.ocsp.BasicOCSPResp;
import org.bouncycastle.cert.ocsp.OCSPResp;
import org.bouncycastle.cms.CMSSignedData;
import org.bouncycastle.cms.SignerInformation;
import org.bouncycastle.cms.SignerInformationVerifier;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.DSTU7564Digest;
import org.bouncycastle.crypto.digests.GOST3411Digest;
import org.bouncycastle.crypto.signers.DSTU4145Signer;
import org.bouncycastle.crypto.util.PublicKeyFactory;
import org.bouncycastle.operator.ContentVerifier;
import org.bouncycastle.operator.ContentVerifierProvider;
import org.bouncycastle.operator.DigestCalculator;
import org.bouncycastle.tsp.TimeStampToken;

/**
 * Prints "NAME true" or "NAME false" for each envelope, CRL and OCSP answer given after the
 * folder of CA certificates. Bouncy Castle's CMS, time-stamp and certificate code does the
 * checking; this file only tells it which of its primitives the national identifiers mean.
 */
public class Check {
    static final String UA = "1.2.804.2.1.1.1.1.";
    static final Map<String, Integer> KUPYNA_BITS = Map.of(
        UA + "2.2.1", 256, UA + "2.2.2", 384, UA + "2.2.3", 512,
        UA + "3.6.1.1", 256, UA + "3.6.2.1", 384, UA + "3.6.3.1", 512);
    static X509CertificateHolder root, ca, tsa;

    public static void main(String[] args) throws Exception {
        root = new X509CertificateHolder(Files.readAllBytes(Path.of(args[0], "root.cer")));
        ca = new X509CertificateHolder(Files.readAllBytes(Path.of(args[0], "ca.cer")));
        tsa = new X509CertificateHolder(Files.readAllBytes(Path.of(args[0], "tsa.cer")));
        boolean chain = ca.isSignatureValid(keyOf(root)) && tsa.isSignatureValid(keyOf(root));
        for (int i = 1; i < args.length; i++) {
            Path file = Path.of(args[i]);
            System.out.println(file.getFileName() + " " + (chain && check(args[i], Files.readAllBytes(file))));
        }
    }

    static boolean check(String name, byte[] data) throws Exception {
        if (name.endsWith(".crl")) return new X509CRLHolder(data).isSignatureValid(keyOf(ca));
        if (name.endsWith(".ocsp")) return ((BasicOCSPResp) new OCSPResp(data).getResponseObject()).isSignatureValid(keyOf(ca));
        try {
            return envelope(new CMSSignedData(data));
        } catch (org.bouncycastle.cms.CMSSignerDigestMismatchException e) {
            return false;
        }
    }

    @SuppressWarnings("unchecked")
    static boolean envelope(CMSSignedData envelope) throws Exception {
        byte[] content = (byte[]) envelope.getSignedContent().getContent();
        boolean valid = envelope.getSignerInfos().size() > 0;
        for (SignerInformation signer : envelope.getSignerInfos()) {
            var certificate = (X509CertificateHolder) envelope.getCertificates().getMatches(signer.getSID()).iterator().next();
            valid &= certificate.isSignatureValid(keyOf(ca)) && signer.verify(verifierOf(certificate))
                && stamp(signer.getSignedAttributes(), PKCSObjectIdentifiers.id_aa_ets_contentTimestamp, content)
                && stamp(signer.getUnsignedAttributes(), PKCSObjectIdentifiers.id_aa_signatureTimeStampToken, signer.getSignature());
        }
        return valid && (content[0] != 0x30 || envelope(new CMSSignedData(content)));
    }

    static boolean stamp(AttributeTable attributes, ASN1ObjectIdentifier kind, byte[] over) throws Exception {
        var token = new TimeStampToken(ContentInfo.getInstance(attributes.get(kind).getAttributeValues()[0]));
        token.validate(verifierOf(tsa));
        var info = token.getTimeStampInfo();
        return Arrays.equals(info.getMessageImprintDigest(), hash(info.getHashAlgorithm(), over));
    }

    static byte[] hash(AlgorithmIdentifier algorithm, byte[] data) {
        byte[] packed = DSTU4145Params.getDefaultDKE(), sbox = new byte[128];
        for (int i = 0; i < packed.length; i++) {
            sbox[2 * i] = (byte) ((packed[i] & 0xf0) >> 4);
            sbox[2 * i + 1] = (byte) (packed[i] & 0x0f);
        }
        Integer bits = KUPYNA_BITS.get(algorithm.getAlgorithm().getId());
        Digest digest = bits == null ? new GOST3411Digest(sbox) : new DSTU7564Digest(bits);
        byte[] sum = new byte[digest.getDigestSize()];
        digest.update(data, 0, data.length);
        digest.doFinal(sum, 0);
        return sum;
    }

    static SignerInformationVerifier verifierOf(X509CertificateHolder certificate) {
        return new SignerInformationVerifier((digest, signature) -> signature.getAlgorithm().getId(),
            name -> new AlgorithmIdentifier(new ASN1ObjectIdentifier(name)),
            keyOf(certificate), algorithm -> new Operation(algorithm, null));
    }

    static ContentVerifierProvider keyOf(X509CertificateHolder certificate) {
        return new ContentVerifierProvider() {
            public boolean hasAssociatedCertificate() { return true; }
            public X509CertificateHolder getAssociatedCertificate() { return certificate; }
            public ContentVerifier get(AlgorithmIdentifier algorithm) { return new Operation(algorithm, certificate); }
        };
    }

    record Operation(AlgorithmIdentifier getAlgorithmIdentifier, X509CertificateHolder certificate, ByteArrayOutputStream data)
        implements DigestCalculator, ContentVerifier {
        Operation(AlgorithmIdentifier algorithm, X509CertificateHolder certificate) { this(algorithm, certificate, new ByteArrayOutputStream()); }
        public OutputStream getOutputStream() { return data; }
        public byte[] getDigest() { return hash(getAlgorithmIdentifier, data.toByteArray()); }

        public boolean verify(byte[] signature) {
            try {
                var key = (org.bouncycastle.crypto.params.ECPublicKeyParameters) PublicKeyFactory.createKey(certificate.getSubjectPublicKeyInfo());
                int half = (key.getParameters().getN().bitLength() + 7) / 8;
                if (signature.length == 2 * half + 2) signature = ASN1OctetString.getInstance(signature).getOctets();
                byte[] sThenR = org.bouncycastle.util.Arrays.reverse(signature);
                DSTU4145Signer signer = new DSTU4145Signer();
                signer.init(false, key);
                return signer.verifySignature(getDigest(), new BigInteger(1, sThenR, half, half), new BigInteger(1, sThenR, 0, half));
            } catch (java.io.IOException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}

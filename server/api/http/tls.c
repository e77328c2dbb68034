#include "tls.h"

#include <errno.h>
#include <openssl/pem.h>
#include <string.h>

static FILE *open_pem(const char *path, struct error *error)
{
    FILE *file = fopen(path, "re");
    if (!file)
        error_set(error, "cannot read %s: %s", path, strerror(errno));
    return file;
}

static X509 *read_cert(const char *path, struct error *error)
{
    FILE *file = open_pem(path, error);
    if (!file)
        return NULL;
    X509 *cert = PEM_read_X509(file, NULL, NULL, NULL);
    fclose(file);
    if (!cert)
        error_set(error, "%s holds no certificate in PEM form", path);
    return cert;
}

static EVP_PKEY *read_key(const char *path, struct error *error)
{
    FILE *file = open_pem(path, error);
    if (!file)
        return NULL;
    char no_passphrase[] = ""; /* or OpenSSL would ask for one at the terminal */
    EVP_PKEY *key = PEM_read_PrivateKey(file, NULL, NULL, no_passphrase);
    fclose(file);
    if (!key)
        error_set(error, "%s holds no private key in PEM form that is without a passphrase", path);
    return key;
}

enum status tls_check(const char *cert_path, const char *key_path, struct error *error)
{
    X509 *cert = read_cert(cert_path, error);
    EVP_PKEY *key = cert ? read_key(key_path, error) : NULL;
    bool paired = key && X509_check_private_key(cert, key) == 1;
    if (key && !paired)
        error_set(error, "the key in %s is not that of the certificate in %s", key_path, cert_path);
    EVP_PKEY_free(key);
    X509_free(cert);
    return paired ? STATUS_OK : STATUS_BAD_REQUEST;
}

package engine

import (
	"bytes"
	"cmp"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/md5"
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/sha512"
	"errors"
	"fmt"
	"hash"
	"maps"
	"slices"
	"strings"
)

// hashes are by Node's names.
var hashes = map[string]func() hash.Hash{
	"md5": md5.New, "sha1": sha1.New, "sha224": sha256.New224, "sha256": sha256.New, "sha384": sha512.New384, "sha512": sha512.New,
	"sha512-224": sha512.New512_224, "sha512-256": sha512.New512_256,
	"sha3-224": func() hash.Hash { return sha3.New224() }, "sha3-256": func() hash.Hash { return sha3.New256() },
	"sha3-384": func() hash.Hash { return sha3.New384() }, "sha3-512": func() hash.Hash { return sha3.New512() },
}

func hashNames() []string { return slices.Sorted(maps.Keys(hashes)) }

// hashNamed takes the spellings of the web and of OpenSSL too, such as "SHA-256" and "RSA-SHA1".
func hashNamed(name string) (func() hash.Hash, error) {
	plain := strings.Replace(strings.TrimPrefix(strings.ToLower(name), "rsa-"), "sha-", "sha", 1)
	if h, ok := hashes[plain]; ok {
		return h, nil
	}
	return nil, fmt.Errorf("the build has no hash %q; it has %s", name, strings.Join(hashNames(), ", "))
}

func digest(args arguments) (any, error) {
	newHash, err := hashNamed(args.text(0))
	if err != nil {
		return nil, err
	}
	h := newHash()
	if key := args.bytes(2); key != nil {
		h = hmac.New(newHash, key)
	}
	h.Write(args.bytes(1))
	return h.Sum(nil), nil
}

// maxKeySize bounds a derived key, which is made outside the VM's memory limit.
const maxKeySize = 1 << 20

func (vm *VM) pbkdf2(args arguments) (key any, err error) {
	newHash, err := hashNamed(args.text(0))
	if err != nil {
		return nil, err
	}
	rounds, size := args.number(3), args.number(4)
	if !(rounds >= 1 && rounds < 1<<31 && size >= 1 && size <= maxKeySize) {
		return nil, fmt.Errorf("PBKDF2 needs at least one iteration, and a length from 1 byte to %s", formatSize(maxKeySize))
	}
	defer func() {
		if cause := recover(); cause != nil && cause != (outOfTime{}) {
			panic(cause)
		}
	}()
	return pbkdf2.Key(func() hash.Hash { return &stoppable{Hash: newHash(), vm: vm} }, string(args.bytes(1)), args.bytes(2), int(rounds), int(size))
}

// stoppable is a hash that panics when its task is out of time, which is the only way out of the library's loop.
type stoppable struct {
	hash.Hash
	vm *VM
}

func (s *stoppable) Sum(into []byte) []byte {
	if s.vm.Context().Err() != nil {
		panic(outOfTime{})
	}
	return s.Hash.Sum(into)
}

type outOfTime struct{}

func deriveHKDF(args arguments) (any, error) {
	newHash, err := hashNamed(args.text(0))
	if err != nil {
		return nil, err
	}
	return hkdf.Key(newHash, args.bytes(1), args.bytes(2), string(args.bytes(3)), int(min(max(args.number(4), 0), maxKeySize)))
}

var errBadDecrypt = errors.New("the data cannot be decrypted with this key")

func cryptAES(args arguments) (any, error) {
	mode, encrypts, nonce, data := args.text(0), args.flag(1), args.bytes(3), args.bytes(4)
	block, err := aes.NewCipher(args.bytes(2))
	switch {
	case err != nil:
		return nil, err
	case mode == "gcm":
		return cryptGCM(block, encrypts, nonce, data, args.bytes(5), int(args.number(6)))
	case len(nonce) != aes.BlockSize:
		return nil, errors.New("the initialization vector must have 16 bytes")
	case mode == "ctr":
		cipher.NewCTR(block, nonce).XORKeyStream(data, data)
		return data, nil
	case encrypts:
		padding := aes.BlockSize - len(data)%aes.BlockSize
		data = append(data, bytes.Repeat([]byte{byte(padding)}, padding)...)
		cipher.NewCBCEncrypter(block, nonce).CryptBlocks(data, data)
		return data, nil
	case len(data) == 0 || len(data)%aes.BlockSize != 0:
		return nil, errBadDecrypt
	}
	cipher.NewCBCDecrypter(block, nonce).CryptBlocks(data, data)
	padding := data[len(data)-1]
	plain, isPadded := bytes.CutSuffix(data, bytes.Repeat([]byte{padding}, int(padding)))
	if !isPadded || padding == 0 || padding > aes.BlockSize {
		return nil, errBadDecrypt
	}
	return plain, nil
}

func cryptGCM(block cipher.Block, encrypts bool, nonce, data, extra []byte, tagSize int) (any, error) {
	gcm, err := cipher.NewGCMWithNonceSize(block, len(nonce))
	if tagSize = cmp.Or(tagSize, 16); tagSize != 16 {
		gcm, err = cipher.NewGCMWithTagSize(block, tagSize)
	}
	switch {
	case err != nil:
		return nil, err
	case gcm.NonceSize() != len(nonce):
		return nil, errors.New("a short tag needs an initialization vector of 12 bytes")
	case encrypts:
		return gcm.Seal(nil, nonce, data, extra), nil
	}
	plain, err := gcm.Open([]byte{}, nonce, data, extra)
	if err != nil {
		return nil, errBadDecrypt
	}
	return plain, nil
}

func (vm *VM) randomBytes(args arguments) (any, error) {
	count := args.number(0)
	if !(count >= 0 && count <= float64(vm.pool.opts.Limits.Memory)) {
		return nil, fmt.Errorf("%v random bytes do not fit in memory", count)
	}
	data := make([]byte, int(count))
	_, err := rand.Read(data)
	return data, err
}

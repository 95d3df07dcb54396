package engine

import (
	"os"
	"path/filepath"
	"testing"
)

const useFS = `const fs = __engine.node("node:fs"), fsp = __engine.node("node:fs/promises");`

// siteOnDisk returns a site's root, beside which there is a file "outside.txt".
func siteOnDisk(t *testing.T) string {
	root := filepath.Join(t.TempDir(), "root")
	for name, text := range map[string]string{"a.txt": "é?>", "data/z.json": "{}", "data/sub/b": "", "big": "", "../outside.txt": "x"} {
		file := filepath.Join(root, name)
		must(t, os.MkdirAll(filepath.Dir(file), 0o755))
		must(t, os.WriteFile(file, []byte(text), 0o644))
	}
	must(t, os.Truncate(filepath.Join(root, "big"), maxFileSize+1))
	return root
}

func TestFiles(t *testing.T) {
	p := newPool(t, Options{Root: siteOnDisk(t)})
	check(t, p, [][2]string{
		{useFS + `return [fs.readFileSync("a.txt", "utf8"), await fsp.readFile("/site/data/../a.txt", { encoding: "hex" }),
			fs.default.readFileSync(new URL("../a.txt", "file:///site/src/x.js"))].join()`, "é?>,c3a93f3e,é?>"},
		{useFS + `const b = fs.readFileSync("a.txt"); return [b instanceof Uint8Array, b.length, ...["base64", "base64url", "latin1", "ascii"].map((e) => b.toString(e)), b.toString("utf8", 2)].join()`, "true,4,w6k/Pg==,w6k_Pg,Ã©?>,C)?>,?>"},
		{useFS + `return fs.readdirSync(".") + " " + await fs.promises.readdir("data", { recursive: true })`, "a.txt,big,data sub,z.json,sub/b"},
		{useFS + `return fs.readdirSync("data", { withFileTypes: true, recursive: true }).map((e) => [e.parentPath, e.name, e.isFile()].join(":")).join()`, "data:sub:false,data:z.json:true,data/sub:b:true"},
		{useFS + `return [fs.existsSync("data"), fs.existsSync("no"), fs.existsSync("a.txt/x"), fs.statSync("a.txt").size, (await fsp.stat("data")).isDirectory(), fs.statSync("no", { throwIfNoEntry: false })].join()`, "true,false,false,4,true,"},
		{useFS + `return new Promise((r) => fs.readFile("no", "utf8", (e) => r(e.code)))`, "ENOENT"},
		{useFS + `await fsp.readFile("no")`, "Error: ENOENT: no such file or directory, open '/site/no'"},
		{useFS + `fs.readFileSync("data")`, "Error: EISDIR: this is a directory, open '/site/data'"},
		{useFS + `fs.readdirSync("a.txt")`, "Error: ENOTDIR: not a directory, scandir '/site/a.txt'"},
		{useFS + `fs.readFileSync("big")`, "Error: EFBIG: a build cannot read a file larger than 32 MiB, open '/site/big'"},
		{useFS + `fs.readFileSync("../outside.txt")`, "Error: EACCES: " + outsideRoot + ", open '/outside.txt'"},
		{useFS + `fs.existsSync("/site2")`, "Error: EACCES: " + outsideRoot + ", stat '/site2'"},
		{useFS + `fs.writeFileSync("a.txt", "")`, "Error: EROFS: a build can write only under /tmp, a scratch folder that lasts for one page, open '/site/a.txt'"},
		{useFS + `await fsp.rm("a.txt")`, "Error: EROFS: a build can write only under /tmp, a scratch folder that lasts for one page, rm '/site/a.txt'"},
	})
	with(t, p, func(vm *VM) {
		_, err := await(vm, useFS+"fs.readdirSync('/site'); fs.readFileSync('./a.txt'); fs.statSync('a.txt').mtime;\nfs.readFileSync('data/no')")
		equal(t, exceptionOf(t, err, Thrown).Frames, []Frame{{"main", "test.js", 3, 16}})
		equal(t, vm.Reads(), Reads{Files: []string{".", "a.txt", "data/no"}, Clock: true})
	})
}

func TestSymbolicLinks(t *testing.T) {
	root := siteOnDisk(t)
	for name, target := range map[string]string{"in": "a.txt", "out": "../outside.txt", "up": "..", "data/loop": "."} {
		if err := os.Symlink(target, filepath.Join(root, name)); err != nil {
			t.Skipf("cannot make symbolic links: %v", err)
		}
	}
	const refused = "Error: EACCES: " + outsideRoot + ", and a symbolic link here is absolute or leads out of it, "
	check(t, newPool(t, Options{Root: root}), [][2]string{
		{useFS + `return [fs.readFileSync("in"), fs.lstatSync("in").isSymbolicLink(), fs.realpathSync("in")].join()`, "é?>,true,/site/a.txt"},
		{useFS + `return fs.readdirSync("data", { recursive: true }).join()`, "loop,sub,z.json,sub/b"},
		{useFS + `fs.readFileSync("out")`, refused + "open '/site/out'"},
		{useFS + `fs.readdirSync("up")`, refused + "scandir '/site/up'"},
		{useFS + `fs.realpathSync("up/outside.txt")`, refused + "realpath '/site/up/outside.txt'"},
	})
}

// Compiles one entry point as wgpu does for Direct3D 12, and prints the milliseconds of processor time that it took.
// Arguments: d3dcompiler_47.dll (FXC) or dxcompiler.dll (DXC), an HLSL file, vs, ps or cs, and the entry point.
#define COBJMACROS
#include <d3dcompiler.h>
#include <stdio.h>

// MinGW has no header for DXC, so these are the starts of IDxcCompiler3 and IDxcResult. Its blobs are laid out as FXC's.
typedef struct {
    const void *text;
    SIZE_T size;
    UINT encoding;
} Source;
typedef struct {
    const struct {
        void *unknown[3];
        HRESULT (*status)(void *self, HRESULT *status);
        HRESULT (*code)(void *self, ID3DBlob **code);
        HRESULT (*errors)(void *self, ID3DBlob **errors);
    } *methods;
} Result;
typedef struct {
    const struct {
        void *unknown[3];
        HRESULT (*compile)(void *self, const Source *, const wchar_t **arguments, UINT count, void *includes, REFIID, Result **);
    } *methods;
} Compiler;
typedef HRESULT (*Create)(REFCLSID, REFIID, Compiler **);
static const GUID COMPILER_CLASS = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID COMPILER = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID RESULT = {0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};

static void require(int holds, const char *subject, const char *fault) {
    if (holds) return;
    fprintf(stderr, "%s: %s\n", subject, fault);
    exit(1);
}

// Unlike the clock, this does not count what else the machine is doing.
static long milliseconds(void) {
    FILETIME created, ended, kernel, user;
    GetProcessTimes(GetCurrentProcess(), &created, &ended, &kernel, &user);
    ULONGLONG high = kernel.dwHighDateTime + user.dwHighDateTime;
    return ((high << 32) + kernel.dwLowDateTime + user.dwLowDateTime) / 10000;
}

static HRESULT with_fxc(pD3DCompile compile, Source source, char *file, char *stage, char *entry, ID3DBlob **errors) {
    char profile[16];
    snprintf(profile, sizeof profile, "%s_5_1", stage);
    ID3DBlob *code;
    return compile(source.text, source.size, file, NULL, NULL, entry, profile, D3DCOMPILE_ENABLE_STRICTNESS, 0, &code, errors);
}

static HRESULT with_dxc(Create create, Source source, char *file, char *stage, char *entry, ID3DBlob **errors) {
    // wgpu asks for the highest shader model that the device has. This is the lowest.
    wchar_t name[1024], function[256], profile[16];
    swprintf(name, ARRAYSIZE(name), L"%hs", file);
    swprintf(function, ARRAYSIZE(function), L"%hs", entry);
    swprintf(profile, ARRAYSIZE(profile), L"%hs_6_0", stage);
    const wchar_t *arguments[] = {name, L"-E", function, L"-T", profile, L"-HV", L"2018", L"-no-warnings", L"-Ges"};

    Compiler *compiler;
    Result *result;
    HRESULT status = create(&COMPILER_CLASS, &COMPILER, &compiler);
    if (FAILED(status)) return status;
    status = compiler->methods->compile(compiler, &source, arguments, ARRAYSIZE(arguments), NULL, &RESULT, &result);
    if (FAILED(status)) return status;
    result->methods->status(result, &status);
    result->methods->errors(result, errors);
    // wgpu takes any message for an error.
    if (FAILED(status) || (*errors && ID3D10Blob_GetBufferSize(*errors) > 1)) return E_FAIL;

    // Direct3D refuses code with no hash after its first four bytes, which an older DXC writes only with dxil.dll.
    ID3DBlob *code;
    result->methods->code(result, &code);
    require(memcmp((char *)ID3D10Blob_GetBufferPointer(code) + 4, (char[16]){0}, 16), file, "the code is not signed");
    return S_OK;
}

int main(int count, char **arguments) {
    require(count == 5, "usage", "hlsl LIBRARY FILE STAGE ENTRY");
    char *file = arguments[2], *stage = arguments[3], *entry = arguments[4];
    HMODULE library = LoadLibraryA(arguments[1]);
    require(library != NULL, arguments[1], "cannot be loaded");
    void *fxc = GetProcAddress(library, "D3DCompile"), *dxc = GetProcAddress(library, "DxcCreateInstance");
    require(fxc || dxc, arguments[1], "is neither FXC nor DXC");

    static char text[1 << 24];
    FILE *stream = fopen(file, "rb");
    require(stream != NULL, file, "cannot be opened");
    Source source = {text, fread(text, 1, sizeof text, stream), CP_UTF8};
    require(feof(stream), file, "cannot be read to its end");

    ID3DBlob *errors = NULL;
    long start = milliseconds();
    HRESULT status =
        dxc ? with_dxc(dxc, source, file, stage, entry, &errors) : with_fxc(fxc, source, file, stage, entry, &errors);
    if (FAILED(status)) {
        if (errors) fprintf(stderr, "%.*s", (int)ID3D10Blob_GetBufferSize(errors), (char *)ID3D10Blob_GetBufferPointer(errors));
        fprintf(stderr, "%s: %s failed with %#lx\n", file, entry, status);
        return 1;
    }
    printf("%ld", milliseconds() - start);
    return 0;
}

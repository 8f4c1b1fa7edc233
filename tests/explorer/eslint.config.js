import js from "@eslint/js";

export default [
    js.configs.recommended,
    {
        // The page's files share one scope. tsc sees them together, and so finds what is undefined.
        files: ["src/**/*.js"],
        languageOptions: { sourceType: "script" },
        rules: {
            "no-undef": "off",
            "no-unused-vars": ["error", { vars: "local" }],
            eqeqeq: "error",
            "prefer-const": "error",
        },
    },
];

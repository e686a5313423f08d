<linker>
  <!-- A page fetches these apart from the decoder, and only if a file needs them. -->
  <assembly fullname="OmegaK.Codec">
    <resource name="builtin.omkd" action="remove" />
    <resource name="compact.omkd" action="remove" />
    <resource name="full.omkd" action="remove" />
    <resource name="jpeg.omkj" action="remove" />
  </assembly>
  <!-- The runtime keeps this type, and with it would come calendars and time zones. The decoder prints no date. -->
  <assembly fullname="System.Private.CoreLib">
    <type fullname="System.DateTime">
      <method signature="System.String ToString()" body="remove" />
      <method signature="System.String ToString(System.String,System.IFormatProvider)" body="remove" />
      <method signature="System.Boolean TryFormat(System.Span`1&lt;System.Char&gt;,System.Int32&amp;,System.ReadOnlySpan`1&lt;System.Char&gt;,System.IFormatProvider)"
              body="remove" />
    </type>
  </assembly>
</linker>

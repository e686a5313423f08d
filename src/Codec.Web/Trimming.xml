<!-- A page fetches these apart from the decoder, and only if a file needs them. -->
<linker>
  <assembly fullname="OmegaK.Codec">
    <resource name="builtin.omkd" action="remove" />
    <resource name="jpeg.omkj" action="remove" />
  </assembly>
</linker>
